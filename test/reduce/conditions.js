// What each method promises, written from the definitions. Nothing here uses the library.

import { inverse, Matrix } from 'ml-matrix';
import { transpose } from '../support/arrays.js';

/** Room for the library's rounding in a comparison of relative quantities. */
const SLACK = 1e-6;

const range = (from, to) => Array.from({ length: Math.max(to - from, 0) }, (_, i) => from + i);

export const toIntegers = (rows) => rows.map((row) => row.map(BigInt));

export function product(a, b) {
  const columns = transpose(b);
  return a.map((row) => columns.map((column) => row.reduce((sum, x, k) => (x ? sum + x * column[k] : sum), 0n)));
}

export const halfTurn = (rows) => rows.map((row) => row.toReversed()).toReversed();

function quotient(a, b) {
  const shift = 80 - 4 * (a.toString(16).length - b.toString(16).length);
  return Number((a << BigInt(shift)) / b) * 2 ** -shift;
}

/** Gram = UᵀDU for an integer Gram matrix, by Bareiss's exact elimination, rounded only at the end. */
function orthogonalise(gram) {
  const n = gram.length;
  const rows = gram.map((row) => [...row]);
  const minor = (k) => (k < 0 ? 1n : rows[k][k]);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      for (let j = i; j < n; j++) rows[i][j] = (minor(k) * rows[i][j] - rows[k][i] * rows[k][j]) / minor(k - 1);
    }
  }
  return {
    u: rows.map((row, i) => row.map((entry, j) => (j < i ? 0 : quotient(entry, minor(i))))),
    d: rows.map((_, k) => quotient(minor(k), minor(k - 1))),
  };
}

function inverseTriangle(u) {
  const rows = [];
  for (let i = u.length - 1; i >= 0; i--) {
    rows[i] = u.map((_, j) => range(i + 1, j + 1).reduce((sum, k) => sum - u[i][k] * rows[k][j], i === j ? 1 : 0));
  }
  return rows;
}

/** The factors of the dual basis, in reversed order. */
const dualOf = ({ u, d }) => ({
  u: halfTurn(transpose(inverseTriangle(u))),
  d: d.map((entry) => 1 / entry).toReversed(),
});

const projected = ({ u, d }, j, from) => range(from, j + 1).reduce((sum, i) => sum + u[i][j] ** 2 * d[i], 0);

/** Whether `holds(i, j)` for all i < j < i + span. */
const allPairs = ({ d }, span, holds) =>
  d.every((_, j) => range(Math.max(j - span + 1, 0), j).every((i) => holds(i, j)));

const sizeReduced = (f, span = Infinity) => allPairs(f, span, (i, j) => Math.abs(f.u[i][j]) <= 0.5 + SLACK);

/** The Lovász condition, as it would stand after size reduction. */
const lovasz = ({ u, d }, delta) =>
  allPairs({ d }, 2, (i, j) => d[j] / d[i] + (u[i][j] - Math.round(u[i][j])) ** 2 >= delta - SLACK);

/** Deng 2018, eq. 15. At δ = 1 with no limit on the span, it is the order of minimum pivoting. */
const noInsertion = (f, delta, span = Infinity) =>
  allPairs(f, span, (i, j) => projected(f, j, i) / f.d[i] >= delta - SLACK);

const ascending = (f) => allPairs(f, 2, (i, j) => projected(f, j, 0) / projected(f, i, 0) >= 1 - SLACK);

/** Whether the block [from, to) holds a nonzero vector below `bound`, by plain enumeration. */
function holdsShorter({ u, d }, from, to, bound) {
  const x = d.map(() => 0);
  function descend(k, norm) {
    if (k < from) return norm > 0;
    let center = 0;
    for (let j = k + 1; j < to; j++) center -= u[k][j] * x[j];
    const reach = Math.sqrt(Math.max(bound - norm, 0) / d[k]);
    for (x[k] = Math.ceil(center - reach); x[k] <= center + reach; x[k]++) {
      if (descend(k - 1, norm + d[k] * (x[k] - center) ** 2)) return true;
    }
    return false;
  }
  return descend(to - 1, 0);
}

const blockReduced = (f, delta, blockSize = Infinity) =>
  f.d.every((entry, k) => !holdsShorter(f, k, Math.min(k + blockSize, f.d.length), (delta - SLACK) * entry));

/** No step bⱼ ± bᵢ lowers Seysen's measure. It is convex in the multiplier, so no longer step does. */
function seysenReduced({ u, d }) {
  const gram = new Matrix(u).transpose().mmul(Matrix.diag(d)).mmul(new Matrix(u));
  const [g, h] = [gram.to2DArray(), inverse(gram).to2DArray()];
  const change = (i, j, sign) => (2 * sign * g[i][j] + g[i][i]) * h[j][j] + g[i][i] * (h[j][j] - 2 * sign * h[i][j]);
  const noGain = (i, j) => Math.min(change(i, j, 1), change(i, j, -1)) >= -SLACK * g[i][i] * h[j][j];
  return allPairs({ d }, Infinity, (i, j) => noGain(i, j) && noGain(j, i));
}

const lll = (f, { delta = 0.75 }) => sizeReduced(f) && lovasz(f, delta);
const parallel = (f, { sorting }) => sizeReduced(f) && (sorting === 'seqr' ? noInsertion(f, 1) : ascending(f));

/**
 * For each method, a test of the result. `given` holds the factors of the matrix that was given, and `weight` and
 * `covariance` those of the two sides, each in the order in which a method walks it. The defaults are the papers'.
 */
export const CONDITIONS = {
  none: ({ transform }) => transform.every((row, i) => row.every((entry, j) => entry === (i === j ? 1 : 0))),
  lll: ({ given }, options) => lll(given, options),
  'effective-lll': ({ given }, { delta = 0.75 }) => sizeReduced(given, 2) && lovasz(given, delta),
  'partial-lll': ({ given }, { delta = 0.75 }) => lovasz(given, delta),
  'odd-even-lll': ({ given }, { delta = 0.99 }) => lovasz(given, delta),
  lambda: ({ covariance }, { delta = 1 }) => lll(covariance, { delta }),
  mlambda: ({ covariance }, { delta = 1 }) => lll(covariance, { delta }),
  'minimal-lambda': ({ covariance }, { delta = 1 }) => sizeReduced(covariance, 2) && lovasz(covariance, delta),
  'partial-lambda': ({ covariance }, { delta = 1 }) => lovasz(covariance, delta),
  'parallel-cholesky': ({ given }, options) => parallel(given, options),
  'deep-lll': ({ given }, { delta = 0.99, depth }) => sizeReduced(given) && noInsertion(given, delta, depth),
  'sorted-lll': ({ given }, options) => lll(given, options),
  'fixed-lll': ({ given }, options) => lll(given, options),
  'parallel-lll': ({ given }, options) => parallel(given, options),
  'pivoted-lll': ({ given }, options) => lll(given, options),
  'n-lll': ({ given }, { delta = 0.75, depth }) => sizeReduced(given) && noInsertion(given, delta, depth),
  'sorted-qr': ({ weight, transform }) => isPermutation(transform) && noInsertion(weight, 1),
  'v-blast': ({ covariance, transform }) => isPermutation(transform) && noInsertion(covariance, 1),
  seysen: ({ given }) => seysenReduced(given),
  kz: ({ given }, { delta = 1 }) => sizeReduced(given) && blockReduced(given, delta),
  bkz: ({ given }, { delta = 0.99, blockSize = 10 }) => sizeReduced(given) && blockReduced(given, delta, blockSize),
  // With no constraint and no target, these two come to V-BLAST and to LLL.
  'chang-han': (found) => CONDITIONS['v-blast'](found),
  'constrained-lll': ({ weight }, { delta = 1 }) => lll(weight, { delta }),
};

export const UNSTABLE = ['effective-lll', 'mlambda', 'minimal-lambda'];

export const ORDERINGS = ['none', 'sorted-qr', 'v-blast', 'chang-han'];

function isPermutation(transform) {
  return transform.every((row) => row.filter(Boolean).join() === '1');
}

/** What `CONDITIONS` looks at, for an integer lattice under a transform. `reduced` is exact. */
export function examine(lattice, transform) {
  const t = toIntegers(transform);
  const image = product(toIntegers(lattice.basis ?? lattice.gram ?? lattice.covariance), t);
  const gram = product(transpose(lattice.basis ? image : t), image);
  const given = orthogonalise(lattice.covariance ? halfTurn(gram) : gram);
  const [weight, covariance] = lattice.covariance ? [dualOf(given), given] : [given, dualOf(given)];
  return { transform, reduced: lattice.basis ? image : gram, given, weight, covariance };
}
