import { allocate, create } from './arena';
import { EXACT_INTEGERS, makePairs, makeVectors, Pairs, Reals, Vectors } from './arrays';
import { fill, Lanes } from './vector';

/** One integer Gauss transformation: vector `target` loses `multiplier` times vector `source`. Both are labels. */
@unmanaged
class Step {
  multiplier: f64;
  target: i32;
  source: i32;
}

const STEP_BYTES: usize = 16;

/** 64 MB of log. */
const MOST_STEPS = 1 << 22;

/**
 * The unimodular change of basis so far: the matrices T and T⁻ᵀ, followed by a log of further steps.
 * A plain solve never forms the matrices, since replaying the log on a few vectors costs n times less.
 *
 * Everything is indexed by label (a vector's index in the input), so a swap needs no record.
 */
@unmanaged
export class Transform {
  size: i32;
  /** Whether the matrices are in use. Until then they stand for the identity. */
  formed: bool;
  /** False once an integer has passed 2⁵³. */
  exact: bool;
  /** vectors[j] is working vector j in terms of the input vectors: a column of T. */
  vectors: Vectors;
  /** The same for the dual basis: duals[j] is a row of T⁻¹. */
  duals: Vectors;
  logStart: usize;
  logEnd: usize;
  logLimit: usize;
  /** Steps that have left the log for the matrices. */
  folded: f64;
  private spare: Pairs;

  static make(size: i32): Transform {
    const transform = create<Transform>();
    const logBytes = <usize>min(4 * size * size + 256, MOST_STEPS) * STEP_BYTES;
    transform.size = size;
    transform.vectors = makeVectors(size, size);
    transform.duals = makeVectors(size, size);
    transform.spare = makePairs(size);
    transform.logStart = allocate(logBytes);
    transform.logLimit = transform.logStart + logBytes;
    transform.reset();
    return transform;
  }

  /** Back to the identity. */
  reset(): void {
    this.formed = false;
    this.exact = true;
    this.folded = 0;
    this.logEnd = this.logStart;
  }

  @inline get logged(): i32 {
    return <i32>((this.logEnd - this.logStart) / STEP_BYTES);
  }

  @inline get steps(): f64 {
    return this.folded + this.logged;
  }

  /** A zero multiplier is written too, and then overwritten: that is quicker than a branch. */
  @inline record(target: i32, source: i32, multiplier: f64): void {
    const step = changetype<Step>(this.logEnd);
    step.multiplier = multiplier;
    step.target = target;
    step.source = source;
    const end = changetype<usize>(step) + usize(reinterpret<u64>(multiplier) << 1 !== 0) * STEP_BYTES;
    this.logEnd = end;
    if (end === this.logLimit) this.form();
  }

  /** Brings the matrices up to date, and empties the log. */
  form(): void {
    const n = this.size;
    for (let j = 0; j < n && !this.formed; j++) {
      fill(this.vectors[j], 0, n + 1);
      fill(this.duals[j], 0, n + 1);
      this.vectors[j][j] = 1;
      this.duals[j][j] = 1;
    }
    this.formed = true;
    for (let at = this.logStart; at < this.logEnd; at += STEP_BYTES) {
      const step = changetype<Step>(at);
      this.addExactly(this.vectors[step.target], -step.multiplier, this.vectors[step.source]);
      this.addExactly(this.duals[step.source], step.multiplier, this.duals[step.target]);
    }
    this.folded += this.logged;
    this.logEnd = this.logStart;
  }

  /** Writes T alone, at half the cost of `form`. */
  writeVectors(vectors: Vectors): void {
    const n = this.size;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= n; i++) vectors[j][i] = this.formed ? this.vectors[j][i] : f64(i === j);
    }
    for (let at = this.logStart; at < this.logEnd; at += STEP_BYTES) {
      const step = changetype<Step>(at);
      this.addExactly(vectors[step.target], -step.multiplier, vectors[step.source]);
    }
  }

  /** Starts from a copy of another transform's log. */
  adopt(log: usize, steps: i32): void {
    this.reset();
    this.logEnd += <usize>steps * STEP_BYTES;
    memory.copy(this.logStart, log, <usize>steps * STEP_BYTES);
  }

  /** Takes the logged steps on the rows of a matrix with room for whole groups of four, with no watch for overflow. */
  replayOnRows(rows: Vectors): void {
    const last = (<usize>(this.size - 1)) << 3;
    for (let at = this.logStart, end = this.logEnd; at < end; at += STEP_BYTES) {
      const step = changetype<Step>(at);
      Lanes.subtractGroups(rows[step.target].address, rows[step.source].address, v128.load64_splat(at), last);
    }
  }

  /** Follows the basis to its dual. */
  dualize(): void {
    this.form();
    const vectors = this.vectors;
    this.vectors = this.duals;
    this.duals = vectors;
  }

  /**
   * From input to working coordinates, in place. The coordinates of a point change by T⁻¹;
   * its products with the vectors (`products`), which are its coordinates in the dual basis, change by Tᵀ.
   * Returns the largest magnitude met on the way.
   */
  forward(values: Pairs, products: bool): f64 {
    const inMatrix = this.formed ? this.apply(products ? this.vectors : this.duals, values, false) : 0;
    const inLog = products ? this.replay(values, true, false) : this.replay(values, false, false);
    return Lanes.larger(f64x2.pmax(inLog, f64x2.splat(inMatrix)));
  }

  /** The inverse of `forward`. */
  backward(values: Pairs, products: bool): f64 {
    const inLog = products ? this.replay(values, true, true) : this.replay(values, false, true);
    const inMatrix = this.formed ? this.apply(products ? this.duals : this.vectors, values, true) : 0;
    return Lanes.larger(f64x2.pmax(inLog, f64x2.splat(inMatrix)));
  }

  /** Takes the logged steps, or undoes them. Returns the largest magnitudes. */
  @inline private replay(values: Pairs, products: bool, undoing: bool): v128 {
    let largest = f64x2.splat(0);
    let at = undoing ? this.logEnd : this.logStart;
    const end = undoing ? this.logStart : this.logEnd;
    while (at !== end) {
      if (undoing) at -= STEP_BYTES;
      const step = changetype<Step>(at);
      const changed = values.from(products ? step.target : step.source);
      const term = f64x2.mul(v128.load64_splat(at), values[products ? step.source : step.target]);
      const value = products === undoing ? f64x2.add(changed[0], term) : f64x2.sub(changed[0], term);
      changed[0] = value;
      largest = f64x2.pmax(largest, f64x2.abs(value));
      if (!undoing) at += STEP_BYTES;
    }
    return largest;
  }

  /** values ← rows · values, or its transpose. Returns the largest partial sum. */
  private apply(rows: Vectors, values: Pairs, transposed: bool): f64 {
    const n = this.size;
    const input = this.spare;
    const along = transposed ? <i32>(rows[1].address - rows[0].address) : 8;
    let largest = f64x2.splat(0);
    for (let i = 0; i < n; i++) input[i] = values[i];
    for (let i = 0; i < n; i++) {
      let at = transposed ? rows[0].from(i).address : rows[i].address;
      let sum = f64x2.splat(0);
      for (let j = 0; j < n; j++, at += along) {
        sum = Lanes.addProduct(sum, v128.load64_splat(at), input[j]);
        largest = f64x2.pmax(largest, f64x2.abs(sum));
      }
      values[i] = sum;
    }
    return Lanes.larger(largest);
  }

  /** target += factor · source, watching for integers that doubles cannot hold. */
  private addExactly(target: Reals, factor: f64, source: Reals): void {
    const factors = f64x2.splat(factor);
    let largest = f64x2.splat(0);
    for (let at: usize = 0, end = (<usize>this.size) << 3; at < end; at += 16) {
      const product = f64x2.mul(factors, v128.load(source.address + at));
      const sum = f64x2.add(v128.load(target.address + at), product);
      v128.store(target.address + at, sum);
      largest = f64x2.pmax(largest, f64x2.pmax(f64x2.abs(product), f64x2.abs(sum)));
    }
    if (!(Lanes.larger(largest) < EXACT_INTEGERS)) this.exact = false;
  }
}
