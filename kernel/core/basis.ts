import { create, mark, release } from './arena';
import { Integers, makeReals, makeVectors, Reals, Vectors, viewVectors } from './arrays';
import { expired } from './host';
import { Transform } from './transform';
import { addScaled, copy, fill, Lanes } from './vector';

/** Iterations between two looks at the limits. */
const CHECK_INTERVAL = 4096;

const ONE = memory.data<f64>([1]);

/** The loops over rows and over columns take this many at a time. */
const GROUP = 4;

/** Columns of zeros after the last, into which a loop may run on. */
const SPARE_COLUMNS = 8;

/** Each has room before it for a label, and after it for the last group of a loop. */
function makeColumns(size: i32): Vectors {
  const stride = ((size + GROUP - 1) & -GROUP) + 2;
  const count = size + SPARE_COLUMNS;
  return viewVectors(makeReals(count * stride).from(2), count, stride);
}

/**
 * The working basis: its Gram matrix is UᵀDU, with U unit upper triangular and D diagonal.
 *
 * In the papers' terms d[k] = r²ₖₖ = ‖b*ₖ‖² and u(i, j) = rᵢⱼ/rᵢᵢ = μⱼᵢ. A covariance Q = LᵀDL is the Gram matrix
 * of the dual lattice, and is held in reversed order: position k is LAMBDA's n − k, and U is L turned half round.
 * So one size reduction and one swap serve LLL and LAMBDA alike.
 */
@unmanaged
export class Basis {
  size: i32;
  /** Whether the Gram matrix is a covariance. */
  dual: bool;
  /** False once a limit has stopped the reduction. */
  converged: bool;
  /** Column k holds u(0..k−1, k), then a one, then zeros. Its label stands just before it. */
  columns: Vectors;
  d: Reals;
  transform: Transform;
  /** The label at which a factorisation broke down. */
  brokeAt: i32;
  swaps: i64;
  flops: i64;
  private iterationsGranted: f64;
  private iterationsLeft: i32;
  private maxIterations: f64;
  private maxFlops: f64;

  /** The factors are left for a factorisation to fill. */
  static make(size: i32, dual: bool = false): Basis {
    const basis = create<Basis>();
    basis.size = size;
    basis.d = makeReals(size);
    basis.columns = makeColumns(size);
    basis.transform = Transform.make(size);
    basis.restart(dual);
    return basis;
  }

  /** Ready for another factorisation: labels in input order (reversed for a covariance), and no counts. */
  restart(dual: bool): void {
    this.dual = dual;
    // The spare columns never move, and end the storage.
    const spare = this.columns.from(this.size);
    const stride = spare[1].address - spare[0].address;
    memory.fill(spare[0].address - 16 - <usize>this.size * stride, 0, <usize>(this.size + SPARE_COLUMNS) * stride);
    for (let k = 0; k < this.size; k++) this.setLabel(k, dual ? this.size - 1 - k : k);
    this.swaps = 0;
    this.flops = 0;
    this.limit(Infinity, Infinity);
  }

  /** Starts counting iterations afresh, under these limits. */
  limit(maxIterations: f64, maxFlops: f64): void {
    this.converged = true;
    this.maxIterations = maxIterations;
    this.maxFlops = <f64>this.flops + maxFlops;
    this.iterationsLeft = maxIterations < CHECK_INTERVAL ? <i32>maxIterations : CHECK_INTERVAL;
    this.iterationsGranted = this.iterationsLeft;
  }

  get iterations(): f64 {
    return this.iterationsGranted - this.iterationsLeft;
  }

  /** Counts one iteration, or returns false if a limit forbids it. Every method's main loop asks. */
  @inline proceed(): bool {
    if (this.iterationsLeft === 0 && !this.grantIterations()) return false;
    this.iterationsLeft--;
    return true;
  }

  /** Whether time and the flop budget allow more work. Ask directly where one iteration is long. */
  withinBudget(): bool {
    if (<f64>this.flops > this.maxFlops || expired()) this.converged = false;
    return this.converged;
  }

  private grantIterations(): bool {
    const granted = <i32>min<f64>(this.maxIterations - this.iterationsGranted, CHECK_INTERVAL);
    if (granted === 0) this.converged = false;
    if (!this.withinBudget()) return false;
    this.iterationsLeft = granted;
    this.iterationsGranted += granted;
    return true;
  }

  /** Which input vector's place in the transform the vector now at position k holds. */
  @inline label(k: i32): i32 {
    return Basis.labelOf(this.columns[k]);
  }

  @inline static labelOf(column: Reals): i32 {
    return load<i32>(column.address - 4);
  }

  @inline setLabel(k: i32, label: i32): void {
    store<i32>(this.columns[k].address - 4, label);
  }

  /** For i ≤ j. */
  @inline u(i: i32, j: i32): f64 {
    return this.columns[j][i];
  }

  /** Writes the one and the zeros that end column k. */
  closeColumn(k: i32): void {
    this.columns[k][k] = 1;
    fill(this.columns[k].from(k + 1), 0, this.size - k - 1);
  }

  /** The squared length of vector k, projected away from the vectors before position `from`. */
  projectedNorm(k: i32, from: i32): f64 {
    const column = this.columns[k];
    let norm: f64 = 0;
    for (let i = k; i >= from; i--) norm += column[i] * column[i] * this.d[i];
    this.flops += 3 * (k - from);
    return norm;
  }

  /** The Lovász condition on vectors k − 1 and k, as it would stand after size-reducing k against k − 1. */
  @inline meetsLovasz(k: i32, delta: f64): bool {
    const u = this.u(k - 1, k);
    const remainder = u - nearest(u);
    // Negated, so that a NaN left by an unstable method ends the loop.
    return !((delta - remainder * remainder) * this.d[k - 1] > this.d[k]);
  }

  /** Lists the k among `first`, `first` + 2, … at which `meetsLovasz` fails, with no branch to mispredict. Returns the end. */
  @inline listFailures(list: Integers, first: i32, delta: f64): Integers {
    const n = this.size;
    const columns = this.columns;
    const d = this.d;
    let end = list;
    for (let k = first; k < n; k += 2) {
      const u = columns[k][k - 1];
      const remainder = u - nearest(u);
      const pair = d.from(k - 1);
      end[0] = k;
      end = end.from(i32((delta - remainder * remainder) * pair[0] > pair.next));
    }
    return end;
  }

  /** The integer Gauss transformation bₖ ← bₖ − multiplier·bᵢ, for i < k. */
  @inline subtract(k: i32, i: i32, multiplier: f64): void {
    const target = this.columns[k].address;
    const source = this.columns[i].address;
    Lanes.subtractGroups(target, source, f64x2.splat(multiplier), (<usize>i) << 3);
    this.flops += 2 * i + 2;
    this.transform.record(load<i32>(target - 4), load<i32>(source - 4), multiplier);
  }

  /** Makes |u(i, k)| ≤ 1/2, and returns the multiplier. */
  @inline reduceAgainst(k: i32, i: i32): f64 {
    const multiplier = nearest(this.u(i, k));
    if (multiplier !== 0) this.subtract(k, i, multiplier);
    return multiplier;
  }

  /** Size-reduces vector k against all before it. */
  reduceColumn(k: i32): void {
    for (let i = k - 1; i >= 0; i--) this.reduceAgainst(k, i);
  }

  /** Size-reduces every vector. */
  reduceAll(): void {
    for (let k = 1; k < this.size; k++) this.reduceColumn(k);
  }

  /** Exchanges vectors k − 1 and k, and restores the triangle (Al Borno 2011, Algorithm 3.1.2). */
  swap(k: i32): void {
    this.exchange(k, false);
  }

  /** `reduceAgainst(k, k − 1)` and then `swap(k)`, without the second waiting for the first. */
  @inline reduceAndSwap(k: i32): void {
    this.exchange(k, true);
  }

  /** Every field is read before the first store, after which the compiler would have to read it again. */
  @inline private exchange(k: i32, reducing: bool): void {
    const size = this.size;
    const row = (<usize>(k - 1)) << 3;
    const slot = this.columns.from(k - 1).address;
    const end = this.columns.from(size).address;
    const d = this.d.address + row;
    const first = load<usize>(slot, 4);
    const second = load<usize>(slot);
    let u = v128.load64_splat(first + row);
    const multiplier = f64x2.nearest(u);
    if (reducing) u = f64x2.sub(u, multiplier);
    this.swaps++;
    this.flops += 6 * (size - k) + 1 + (reducing ? 2 * k : 0);
    const before = v128.load64_splat(d);
    const after = v128.load64_splat(d, 8);
    const shorter = Lanes.addProduct(after, u, f64x2.mul(u, before));
    const shares = f64x2.div(v128.shuffle<f64>(f64x2.mul(u, before), after, 0, 2), shorter);
    v128.store64_lane(d, shorter, 0);
    v128.store64_lane(d, f64x2.mul(before, shares), 1, 8);
    store<usize>(slot, first);
    store<usize>(slot, second, 4);
    if (reducing) Lanes.subtractGroups(first, second, multiplier, row);

    // Rows k − 1 and k of every later column: (a, b) ← (λa + ηb, a − ub), where (λ, η) are the shares.
    const oneAndZero = v128.load64_zero(ONE);
    const ofA = v128.shuffle<f64>(shares, oneAndZero, 0, 2);
    const ofB = v128.shuffle<f64>(shares, f64x2.neg(u), 1, 3);
    let group = slot + 8;
    do {
      Basis.mix(load<usize>(group) + row, ofA, ofB);
      Basis.mix(load<usize>(group, 4) + row, ofA, ofB);
      Basis.mix(load<usize>(group, 8) + row, ofA, ofB);
      Basis.mix(load<usize>(group, 12) + row, ofA, ofB);
      group += 4 * GROUP;
    } while (group < end);
    v128.store(first + row, oneAndZero);
    v128.store(second + row, ofA);
    if (reducing) this.transform.record(load<i32>(first - 4), load<i32>(second - 4), f64x2.extract_lane(multiplier, 0));
  }

  @inline private static mix(at: usize, ofA: v128, ofB: v128): void {
    v128.store(at, Lanes.addProduct(f64x2.mul(ofA, v128.load64_splat(at)), ofB, v128.load64_splat(at, 8)));
  }

  /** Moves vector k to the earlier position i. Counts as one swap. */
  insert(k: i32, i: i32): void {
    for (let j = k; j > i; j--) this.swap(j);
    if (k > i) this.swaps -= k - i - 1;
  }

  /** Becomes the dual basis, in reversed order: U ← U⁻ᵀ and D ← D⁻¹, both turned half round. */
  dualize(): void {
    const n = this.size;
    const top = mark();
    const inverse = makeVectors(n, n);
    const d = makeReals(n);
    copy(d, this.d, n);
    for (let j = 0; j < n; j++) {
      // Column j of U⁻¹, by back substitution.
      const column = inverse[j];
      for (let i = 0; i < j; i++) column[i] = -this.u(i, j);
      for (let i = j - 1; i > 0; i--) addScaled(column, -column[i], this.columns[i], i);
    }
    for (let k = 0; k < n - 1 - k; k++) this.columns.exchange(k, n - 1 - k);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) this.columns[j][i] = inverse[n - 1 - i][n - 1 - j];
      this.closeColumn(j);
      this.d[j] = 1 / d[n - 1 - j];
    }
    release(top);
    this.transform.dualize();
    this.dual = !this.dual;
    this.flops += (<i64>n * n * n) / 3;
  }
}
