import { Fault } from '../codes';
import { mark, release } from '../core/arena';
import { EPSILON, makeReals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { balancingPower, dots, Lanes } from '../core/vector';

/**
 * The two halves may differ by this share of √(qᵢᵢqⱼⱼ). Real filters leave about 1e-7;
 * anything near the limit is a wrong matrix, not rounding. `src/problem/diagnose.ts` words the refusal.
 */
const ASYMMETRY_LIMIT: f64 = 1e-4;

/** A pivot below this share of its diagonal entry is rounding noise. */
const VANISHING_PIVOT: f64 = 4 * EPSILON;

/** Enough for the largest dimension. */
const POSITION_BITS = 13;

/** The power of two s for which s²·matrix has its diagonal centred on 1, far from overflow and underflow. */
export function symmetricScale(matrix: Vectors, size: i32): f64 {
  let least: f64 = Infinity;
  let greatest: f64 = 0;
  for (let i = 0; i < size; i++) {
    const entry = matrix[i][i];
    least = entry < least ? entry : least;
    greatest = entry > greatest ? entry : greatest;
  }
  // The cap keeps s² finite for a denormal matrix.
  return balancingPower(max(sqrt(sqrt(least) * sqrt(greatest)), 1e-150));
}

/** Copies the mean of a matrix and its transpose, with the check of symmetry that `factorSymmetric` makes. */
export function takeMean(mean: Vectors, matrix: Vectors, size: i32): Fault {
  for (let i = 0; i < size; i++) {
    const row = matrix[i];
    const target = mean[i];
    const root = sqrt(row[i]);
    target[size] = root;
    target[i] = row[i];
    for (let j = 0; j < i; j++) {
      const lower = row[j];
      const upper = matrix[j][i];
      const other = mean[j];
      if (!(abs(upper - lower) <= ASYMMETRY_LIMIT * root * other[size])) return Fault.BadEntry;
      const entry = 0.5 * (upper + lower);
      target[j] = entry;
      other[i] = entry;
    }
  }
  return Fault.None;
}

/**
 * Factors scale²·matrix = UᵀDU into `basis`, whose labels index the matrix. With `pivoting`, each step takes
 * the least remaining diagonal entry (Al Borno 2011, Algorithm 3.3.1; Xu 2012, Algorithm 2).
 *
 * Row k of U is found from the rows above it, so the matrix is only read, each entry once:
 * that one pass also takes the mean of the two halves, and checks them.
 */
export function factorSymmetric(basis: Basis, matrix: Vectors, scale: f64, pivoting: bool): Fault {
  const n = basis.size;
  const columns = basis.columns;
  const d = basis.d;
  const square = scale * scale;
  const top = mark();
  const weighted = makeReals(n);
  const products = makeReals(n);
  // By position: the root of each diagonal entry, and what is left of the entry.
  const roots = makeReals(n);
  const left = makeReals(n);
  release(top);

  let pivot = 0;
  for (let k = 0; k < n; k++) {
    const entry = matrix[basis.label(k)][basis.label(k)];
    left[k] = square * entry;
    roots[k] = sqrt(entry);
    if (left[k] < left[pivot]) pivot = k;
  }
  // An odd row ends on a spare column, which passes every check and is never the pivot.
  left[n] = f64.MAX_VALUE;
  roots[n] = Infinity;

  for (let k = 0; k < n; k++) {
    if (pivoting) {
      columns.exchange(k, pivot);
      left.exchange(k, pivot);
      roots.exchange(k, pivot);
    }
    const label = basis.label(k);
    const column = columns[k];
    d[k] = left[k];
    if (!(d[k] > VANISHING_PIVOT * square * matrix[label][label])) {
      basis.brokeAt = label;
      return Fault.Singular;
    }
    for (let i = 0; i < k; i += 2) {
      v128.store(weighted.from(i).address, f64x2.mul(v128.load(column.from(i).address), v128.load(d.from(i).address)));
    }
    column[k] = 1;
    inline.always(dots(products, weighted, columns.from(k + 1), n - k - 1, 0, k));

    const row = matrix[label];
    const half = f64x2.splat(0.5 * square);
    const reciprocal = f64x2.splat(1 / d[k]);
    const allowed = f64x2.splat(ASYMMETRY_LIMIT * roots[k]);
    let symmetric = i64x2.splat(-1);
    let least = f64x2.splat(f64.MAX_VALUE);
    let positions = i64x2(k + 1, k + 2);
    for (let j = k + 1; j < n; j += 2) {
      const a = basis.label(j);
      const b = basis.label(j + 1);
      const upper = Lanes.gather(row.from(a), row.from(b));
      const lower = Lanes.gather(matrix[a].from(label), matrix[b].from(label));
      const limit = f64x2.mul(allowed, v128.load(roots.from(j).address));
      symmetric = v128.and(symmetric, f64x2.le(f64x2.abs(f64x2.sub(upper, lower)), limit));
      const mean = Lanes.addProduct(f64x2.mul(half, upper), half, lower);
      const entry = f64x2.sub(mean, v128.load(products.from(j - k - 1).address));
      const u = f64x2.mul(entry, reciprocal);
      const remaining = f64x2.sub(v128.load(left.from(j).address), f64x2.mul(u, entry));
      v128.store(left.from(j).address, remaining);
      v128.store64_lane(columns[j].from(k).address, u, 0);
      v128.store64_lane(columns[j + 1].from(k).address, u, 1);
      // With its position in its lowest bits, the least entry names the next pivot without a branch.
      least = f64x2.pmin(least, v128.or(i64x2.shl(i64x2.shr_u(remaining, POSITION_BITS), POSITION_BITS), positions));
      positions = i64x2.add(positions, i64x2.splat(2));
    }
    if (!i64x2.all_true(symmetric)) return Fault.BadEntry;
    columns[n][k] = 0;
    left[n] = f64.MAX_VALUE;
    least = f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0));
    pivot = min(i32x4.extract_lane(least, 0) & ((1 << POSITION_BITS) - 1), n - 1);
  }
  basis.flops += (<i64>n * n * n) / 3;
  return Fault.None;
}
