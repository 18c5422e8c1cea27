// The Gram matrix of the working basis, its inverse, and their extreme eigenvalues. Matrices are indexed by position.
import { mark, release } from '../core/arena';
import { makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, dot, dots, fill, multiply } from '../core/vector';

/** Each halves an interval that starts at most n times the eigenvalue. */
const BISECTIONS = 60;

/** Beside a largest diagonal entry of 1, a column this short changes no eigenvalue, and its square may underflow. */
const NEGLIGIBLE_LENGTH: f64 = 1e-100;

function mirrorLower(matrix: Vectors, size: i32): Vectors {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j][i] = matrix[i][j];
  return matrix;
}

/** UᵀDU */
export function gramMatrix(basis: Basis): Vectors {
  const n = basis.size;
  const gram = makeVectors(n, n);
  const weighted = makeReals(n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k <= i; k++) weighted[k] = basis.u(k, i) * basis.d[k];
    for (let j = 0; j <= i; j++) gram[i][j] = dot(weighted, basis.columns[j], j + 1);
  }
  basis.flops += (<i64>n * n * n) / 3;
  return mirrorLower(gram, n);
}

/** U⁻¹D⁻¹U⁻ᵀ: the sum of vvᵀ/d over the columns v of U⁻¹. */
export function inverseGramMatrix(basis: Basis): Vectors {
  const n = basis.size;
  const inverse = makeVectors(n, n);
  const v = makeReals(n);
  for (let k = 0; k < n; k++) {
    fill(inverse[k], 0, n);
    fill(v, 0, k);
    v[k] = 1;
    for (let i = k; i >= 0; i--) addScaled(v, -v[i], basis.columns[i], i);
    for (let i = 0; i <= k; i++) addScaled(inverse[i], v[i] / basis.d[k], v, i + 1);
  }
  basis.flops += (<i64>2 * n * n * n) / 3;
  return mirrorLower(inverse, n);
}

/** Householder's reduction of a symmetric matrix. The diagonal stays in place; squares[k] is the square of entry (k, k − 1). */
function tridiagonalize(matrix: Vectors, size: i32, squares: Reals): void {
  const w = makeReals(size);
  for (let k = size - 1; k >= 0; k--) {
    const v = matrix[k];
    squares[k] = dot(v, v, k);
    const length = sqrt(squares[k]);
    if (!(length > NEGLIGIBLE_LENGTH)) continue;
    // With I − vvᵀ the reflection, A ← A − vwᵀ − wvᵀ for w = Av − (vᵀAv/2)·v.
    v[k - 1] += copysign(length, v[k - 1]);
    multiply(v, 1 / sqrt(length * abs(v[k - 1])), k);
    dots(w, v, matrix, k, 0, k);
    addScaled(w, -0.5 * dot(v, w, k), v, k);
    for (let i = 0; i < k; i++) {
      addScaled(matrix[i], -v[i], w, k);
      addScaled(matrix[i], -w[i], v, k);
    }
  }
}

/** Of a positive definite matrix, which is overwritten. Bisects on whether x·I − matrix is positive definite. */
export function largestEigenvalue(matrix: Vectors, size: i32): f64 {
  let unit: f64 = 0;
  for (let i = 0; i < size; i++) unit = max(unit, matrix[i][i]);
  for (let i = 0; i < size; i++) multiply(matrix[i], 1 / unit, size);
  const squares = makeReals(size);
  tridiagonalize(matrix, size, squares);

  // The eigenvalue lies between the largest diagonal entry and the trace.
  let low: f64 = 1;
  let high: f64 = size;
  for (let step = 0; step < BISECTIONS; step++) {
    const x = 0.5 * (low + high);
    let pivot: f64 = 1;
    for (let k = 0; k < size && pivot > 0; k++) pivot = x - matrix[k][k] - squares[k] / pivot;
    if (pivot > 0) high = x;
    else low = x;
  }
  return low * unit;
}

/** Of the Gram matrix. Its least eigenvalue is found as the largest of the inverse, which keeps its relative accuracy. */
export function conditionNumber(basis: Basis): f64 {
  const n = basis.size;
  const top = mark();
  const condition = largestEigenvalue(gramMatrix(basis), n) * largestEigenvalue(inverseGramMatrix(basis), n);
  release(top);
  basis.flops += <i64>4 * n * n * n;
  return condition;
}
