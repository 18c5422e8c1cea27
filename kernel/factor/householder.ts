import { create } from '../core/arena';
import { EPSILON, Integers, makeIntegers, makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { addScaled, copy, dot, dots } from '../core/vector';

/** A downdated squared norm that has fallen by this factor has lost half its digits, and is computed afresh. */
const DOWNDATE_LIMIT: f64 = 1e-8;

/** A column with less than this share of its length, per √row, outside the span of the earlier ones depends on them. */
const DEPENDENT_COLUMN: f64 = 4 * EPSILON;

/** A·P = Q·R by Householder reflections, with minimum-column pivoting (Xie, Chang and Al Borno 2011, Algorithm 2). */
@unmanaged
export class Householder {
  rows: i32;
  size: i32;
  /** Column k holds R above the diagonal, and reflector k from the diagonal down. */
  columns: Vectors;
  /** rₖₖ, of either sign. Zero for a column that depends on the earlier ones. */
  diagonal: Reals;
  /** The column of A at each position. */
  order: Integers;
  /** The squared lengths of the columns of A, in their own order. */
  norms: Reals;
  /** Whether the columns are independent. */
  fullRank: bool;
  flops: i64;

  /** Factors a copy of `matrix`. Columns before `firstPivot` keep their places. */
  static factor(matrix: Vectors, rows: i32, size: i32, firstPivot: i32): Householder {
    const qr = create<Householder>();
    const columns = makeVectors(size, rows);
    qr.rows = rows;
    qr.size = size;
    qr.columns = columns;
    qr.diagonal = makeReals(size);
    qr.order = makeIntegers(size);
    qr.norms = makeReals(size);
    qr.fullRank = true;
    qr.flops = 0;
    const left = makeReals(size);
    const products = makeReals(size);
    for (let j = 0; j < size; j++) {
      copy(columns[j], matrix[j], rows);
      qr.order[j] = j;
      qr.norms[j] = dot(matrix[j], matrix[j], rows);
      left[j] = qr.norms[j];
    }

    for (let k = 0; k < size; k++) {
      let pivot = k;
      for (let j = k + 1; j < size && k >= firstPivot; j++) if (left[j] < left[pivot]) pivot = j;
      columns.exchange(k, pivot);
      left.exchange(k, pivot);
      qr.order.exchange(k, pivot);
      if (!qr.makeReflector(k)) continue;

      const reflector = columns[k].from(k);
      const length = rows - k;
      dots(products, reflector, columns.from(k + 1), size - k - 1, k, length);
      for (let j = k + 1; j < size; j++) {
        const below = columns[j].from(k);
        addScaled(below, -products[j - k - 1], reflector, length);
        left[j] -= below[0] * below[0];
        if (left[j] < DOWNDATE_LIMIT * qr.norms[qr.order[j]]) left[j] = dot(below.from(1), below.from(1), length - 1);
      }
      qr.flops += <i64>4 * length * (size - k);
    }
    return qr;
  }

  /** For i < j. */
  @inline r(i: i32, j: i32): f64 {
    return this.columns[j][i];
  }

  /** The column of A with the least share of its length outside the span of those before it. */
  weakestColumn(): i32 {
    let weakest = 0;
    let least: f64 = Infinity;
    for (let k = 0; k < this.size && least > 0; k++) {
      const diagonal = this.diagonal[k];
      const share = diagonal === 0 ? 0 : (diagonal * diagonal) / this.norms[this.order[k]];
      if (share < least) weakest = this.order[k];
      least = min(least, share);
    }
    return weakest;
  }

  /** y ← Qᵀy */
  reflect(y: Reals): void {
    for (let k = 0; k < this.size; k++) {
      if (this.diagonal[k] === 0) continue;
      const reflector = this.columns[k].from(k);
      const length = this.rows - k;
      addScaled(y.from(k), -dot(reflector, y.from(k), length), reflector, length);
    }
  }

  /** Solves the first `count` rows of R·x = y in place. The entries of `y` from `count` on already hold x. */
  substitute(y: Reals, count: i32): void {
    for (let k = this.size - 1; k >= 0; k--) {
      if (k < count) y[k] /= this.diagonal[k];
      addScaled(y, -y[k], this.columns[k], min(k, count));
    }
  }

  /** Turns column k, from the diagonal down, into v such that I − vvᵀ zeroes it below the diagonal. */
  private makeReflector(k: i32): bool {
    const x = this.columns[k].from(k);
    const length = max(this.rows - k, 0);
    const norm = sqrt(dot(x, x, length));
    if (!(norm > DEPENDENT_COLUMN * sqrt(this.rows * this.norms[this.order[k]]))) {
      this.diagonal[k] = 0;
      this.fullRank = false;
      return false;
    }
    this.diagonal[k] = -copysign(norm, x[0]);
    x[0] -= this.diagonal[k];
    const factor = 1 / sqrt(norm * abs(x[0]));
    for (let i = 0; i < length; i++) x[i] *= factor;
    return true;
  }
}
