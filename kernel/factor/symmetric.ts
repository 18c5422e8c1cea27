import { Fault } from '../codes';
import { mark, release } from '../core/arena';
import { EPSILON, makeReals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { balancingPower, dots } from '../core/vector';

/**
 * The two halves may differ by this share of √(qᵢᵢqⱼⱼ). Real filters leave about 1e-7;
 * anything near the limit is a wrong matrix, not rounding. `src/problem/diagnose.ts` words the refusal.
 */
const ASYMMETRY_LIMIT: f64 = 1e-4;

/** A pivot below this share of its diagonal entry is rounding noise. */
const VANISHING_PIVOT: f64 = 4 * EPSILON;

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
  const half = 0.5 * scale * scale;
  const top = mark();
  const root = makeReals(n);
  const weighted = makeReals(n);
  const products = makeReals(n);
  release(top);

  // Until step k reaches it, d[k] holds what is left of the diagonal entry.
  let pivot = 0;
  for (let k = 0; k < n; k++) {
    const label = basis.label(k);
    const entry = matrix[label][label];
    d[k] = 2 * half * entry;
    root[label] = sqrt(entry);
    if (d[k] < d[pivot]) pivot = k;
  }

  for (let k = 0; k < n; k++) {
    if (pivoting) {
      columns.exchange(k, pivot);
      d.exchange(k, pivot);
    }
    const label = basis.label(k);
    const row = matrix[label];
    const column = columns[k];
    if (!(d[k] > VANISHING_PIVOT * 2 * half * row[label])) {
      basis.brokeAt = label;
      return Fault.Singular;
    }
    basis.closeColumn(k);

    for (let i = 0; i < k; i++) weighted[i] = column[i] * d[i];
    dots(products, weighted, columns.from(k + 1), n - k - 1, 0, k);
    const reciprocal = 1 / d[k];
    const allowed = ASYMMETRY_LIMIT * root[label];
    let least: f64 = Infinity;
    pivot = k + 1;
    for (let j = k + 1; j < n; j++) {
      const other = basis.label(j);
      const upper = row[other];
      const lower = matrix[other][label];
      if (!(abs(upper - lower) <= allowed * root[other])) return Fault.BadEntry;
      const entry = half * upper + half * lower - products[j - k - 1];
      const u = entry * reciprocal;
      const left = d[j] - u * entry;
      columns[j][k] = u;
      d[j] = left;
      if (left < least) {
        least = left;
        pivot = j;
      }
    }
  }
  basis.flops += (<i64>n * n * n) / 3;
  return Fault.None;
}
