import { create, mark, release } from './arena';
import { makeReals, makeVectors, Reals, Vectors } from './arrays';
import { expired } from './host';
import { Transform } from './transform';
import { addScaled, copy, Lanes } from './vector';

/** Iterations between two looks at the limits. */
const CHECK_INTERVAL = 4096;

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
  /** Column k holds u(0..k−1, k), then a one and a zero. Its label stands just before it. */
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
  static make(size: i32): Basis {
    const basis = create<Basis>();
    basis.size = size;
    basis.d = makeReals(size);
    basis.columns = makeVectors(size, size + 2);
    for (let k = 0; k < size; k++) basis.columns[k] = basis.columns[k].from(2);
    basis.transform = Transform.make(size);
    basis.restart(false);
    return basis;
  }

  /** Ready for another factorisation: labels in input order (reversed for a covariance), and no counts. */
  restart(dual: bool): void {
    this.dual = dual;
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
    return load<i32>(this.columns[k].address - 4);
  }

  @inline setLabel(k: i32, label: i32): void {
    store<i32>(this.columns[k].address - 4, label);
  }

  /** For i ≤ j. */
  @inline u(i: i32, j: i32): f64 {
    return this.columns[j][i];
  }

  /** Writes the one and the zero that end column k. */
  @inline closeColumn(k: i32): void {
    v128.store(this.columns[k].from(k).address, f64x2(1, 0));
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

  /** The integer Gauss transformation bₖ ← bₖ − multiplier·bᵢ, for i < k. */
  @inline subtract(k: i32, i: i32, multiplier: f64): void {
    const target = this.columns[k].address;
    const source = this.columns[i].address;
    const factors = f64x2.splat(-multiplier);
    const end = (<usize>i) << 3;
    let at: usize = 0;
    do {
      v128.store(target + at, Lanes.addProduct(v128.load(target + at), factors, v128.load(source + at)));
      at += 16;
    } while (at <= end);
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
    const columns = this.columns;
    const d = this.d;
    const first = columns[k];
    const second = columns[k - 1];
    const u = first[k - 1];
    const shorter = d[k] + u * u * d[k - 1];
    const ratio = d[k - 1] / shorter;
    const lambda = u * ratio;
    const eta = d[k] / shorter;
    d[k] *= ratio;
    d[k - 1] = shorter;
    columns[k - 1] = first;
    columns[k] = second;
    v128.store(first.from(k - 1).address, f64x2(1, 0));
    second[k - 1] = lambda;
    v128.store(second.from(k).address, f64x2(1, 0));

    // Rows k − 1 and k of every later column: (a, b) ← (λa + ηb, a − ub).
    const straight = f64x2(lambda, -u);
    const crossed = f64x2(eta, 1);
    const row = (<usize>(k - 1)) << 3;
    const size = this.size;
    for (let j = k + 1; j < size; j++) {
      const at = columns[j].address + row;
      const pair = v128.load(at);
      v128.store(at, Lanes.addProduct(f64x2.mul(straight, pair), crossed, v128.shuffle<f64>(pair, pair, 1, 0)));
    }
    this.swaps++;
    this.flops += 6 * (size - k) + 1;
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
