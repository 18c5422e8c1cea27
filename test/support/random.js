// Seeded inputs for the tests.
import { Matrix } from 'ml-matrix';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export function seeded(seed) {
  // Small seeds start alike, so the seed is mixed and the first draws are dropped.
  const generator = xoroshiro128plus(Math.imul(seed + 1, 0x9e3779b1));
  for (let i = 0; i < 16; i++) generator.next();
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  const integer = (least, greatest) => least + Math.floor(uniform() * (greatest - least + 1));
  const vector = (length, draw = normal) => Array.from({ length }, () => draw());
  const matrix = (rows, columns, draw = normal) => vector(rows, () => vector(columns, draw));
  /** AᵀA for a Gaussian A with `extra` more rows than columns. */
  const positiveDefinite = (n, extra = 2) => gramOf(matrix(n + extra, n));
  const permutation = (n) =>
    vector(n, uniform)
      .map((key, i) => [key, i])
      .sort(([a], [b]) => a - b)
      .map(([, i]) => i);
  return { uniform, normal, integer, vector, matrix, positiveDefinite, permutation };
}

export const gramOf = (rows) => new Matrix(rows).transpose().mmul(new Matrix(rows)).to2DArray();

export const diagonal = (entries) => entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));

export const identity = (n) => diagonal(Array(n).fill(1));

export const flat = (rows) => ({ rows: rows.length, columns: rows[0].length, data: Float64Array.from(rows.flat()) });

/** One small problem of each unconstrained form. */
export const FORMS = {
  covariance: (random, n) => ({
    float: random.vector(n, () => 20 * random.normal()),
    covariance: random.positiveDefinite(n),
  }),
  weight: (random, n) => ({ float: random.vector(n, () => 20 * random.normal()), weight: random.positiveDefinite(n) }),
  design: (random, n, m = n + random.integer(1, 3)) => ({
    design: random.matrix(m, n),
    observations: random.vector(m, () => 10 * random.normal()),
  }),
  'design, weight vector': (random, n) => weighted(random, n, 'weight', false),
  'design, covariance vector': (random, n) => weighted(random, n, 'covariance', false),
  'design, weight matrix': (random, n) => weighted(random, n, 'weight', true),
  'design, covariance matrix': (random, n) => weighted(random, n, 'covariance', true),
  mixed: (random, n) => ({ ...FORMS.design(random, n, n + 4), realDesign: random.matrix(n + 4, 2) }),
  'mixed, covariance matrix': (random, n) => ({
    ...FORMS.mixed(random, n),
    covariance: random.positiveDefinite(n + 4, 6),
  }),
};

function weighted(random, n, key, full) {
  const problem = FORMS.design(random, n);
  const m = problem.observations.length;
  return {
    ...problem,
    [key]: full ? random.positiveDefinite(m, 6) : random.vector(m, () => 0.2 + 3 * random.uniform()),
  };
}
