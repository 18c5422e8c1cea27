// The inverse Q of a basis's Gram matrix: how the real-valued solution moves when some unknowns are held.
import { mark, release } from '../core/arena';
import { makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, dot, fill, multiply } from '../core/vector';

/** x ← Q·x, by label. */
export function applyCovariance(basis: Basis, x: Reals): void {
  const n = basis.size;
  const top = mark();
  const working = makeReals(n);
  release(top);
  for (let k = 0; k < n; k++) working[k] = x[basis.label(k)] - dot(basis.columns[k], working, k);
  for (let k = 0; k < n; k++) working[k] /= basis.d[k];
  for (let k = n - 1; k >= 0; k--) {
    x[basis.label(k)] = working[k];
    addScaled(working, -working[k], basis.columns[k], k);
  }
}

/** Writes one column of Q, by label. */
export function covarianceColumn(basis: Basis, label: i32, column: Reals): void {
  fill(column, 0, basis.size);
  column[label] = 1;
  applyCovariance(basis, column);
}

/** Q, by label. */
export function covarianceOf(basis: Basis): Vectors {
  const covariance = makeVectors(basis.size, basis.size);
  for (let i = 0; i < basis.size; i++) covarianceColumn(basis, i, covariance[i]);
  return covariance;
}

/**
 * The sweep operator (Goodnight 1979). Sweeping i holds that unknown: among the others there remains their conditional
 * covariance, and row i becomes their regression on it. Sweeping i again lets it go.
 */
export function sweep(matrix: Vectors, size: i32, i: i32): void {
  const row = matrix[i];
  const pivot = row[i];
  for (let j = 0; j < size; j++) if (j !== i) addScaled(matrix[j], -row[j] / pivot, row, size);
  // A held unknown has a negative diagonal entry, which reverses the sweep.
  multiply(row, 1 / abs(pivot), size);
  for (let j = 0; j < size; j++) matrix[j][i] = row[j];
  row[i] = -1 / pivot;
}
