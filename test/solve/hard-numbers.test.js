import { IntlsqError, solve } from 'intlsq';
import { Matrix, QrDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { solveExactly } from '../support/exact-solver.js';
import { attempt, expectNear, expectRefusal } from '../support/expect.js';
import { diagonal, gramOf, identity, seeded } from '../support/random.js';

const RUNS = Number(process.env.INTLSQ_RUNS ?? 25);

const orthogonal = (random, n) => new QrDecomposition(new Matrix(random.matrix(n, n))).orthogonalMatrix;

/** A square matrix whose singular values span this many decades. */
function conditioned(random, n, decades) {
  const exponents = random.vector(n, random.uniform).fill(0, 0, 1).fill(1, 1, 2);
  const singular = Matrix.diag(exponents.map((exponent) => 10 ** (-decades * exponent)));
  return orthogonal(random, n).mmul(singular).mmul(orthogonal(random, n)).to2DArray();
}

const small = (random) => () => random.integer(-9, 9);

const KINDS = {
  'an ill-conditioned covariance': (random, n) => ({
    float: random.vector(n),
    covariance: gramOf(conditioned(random, n, 4 + 4 * random.uniform())),
  }),
  'an ill-conditioned weight': (random, n) => ({
    float: random.vector(n),
    weight: gramOf(conditioned(random, n, 4 + 4 * random.uniform())),
  }),
  'an ill-conditioned design': (random, n) => ({
    design: conditioned(random, n, 6 + 10 * random.uniform()),
    observations: random.vector(n, () => 1e-3 * random.normal()),
  }),
  'huge columns that hide the rest': (random, n) => {
    const scales = random.vector(n, () => 10 ** (random.integer(0, 2) * random.integer(5, 12)));
    const design = random.matrix(n + 1, n).map((row) => row.map((entry, j) => entry * scales[j]));
    return { design, observations: random.vector(n + 1, () => 1e6 * random.normal()) };
  },
  'huge rows that hide the rest': (random, n) => {
    const scales = random.vector(n + 1, () => 10 ** (random.integer(0, 1) * random.integer(5, 14)));
    const design = random.matrix(n + 1, n, small(random)).map((row, i) => row.map((entry) => entry * scales[i]));
    return { design, observations: scales.map((scale) => scale * random.normal()) };
  },
  'variances of very different size': (random, n) => {
    const scales = random.vector(n, () => 10 ** -random.integer(0, 5));
    const covariance = random
      .positiveDefinite(n)
      .map((row, i) => row.map((entry, j) => entry * (scales[i] * scales[j])));
    return { float: random.vector(n), covariance };
  },
  'a huge residual outside the span': (random, n) => {
    const rotation = orthogonal(random, n + 1);
    const design = rotation.mmul(new Matrix([...random.matrix(n, n), Array(n).fill(0)])).to2DArray();
    const inside = [...random.vector(n), 10 ** random.integer(6, 15)];
    return { design, observations: rotation.mmul(Matrix.columnVector(inside)).to1DArray() };
  },
  'ties and near ties': (random, n) => ({
    float: random.vector(n, () => random.integer(-4, 4) / 2 + random.integer(-1, 1) * 2 ** -51),
    covariance: gramOf([...identity(n), ...random.matrix(1, n, () => random.integer(-1, 1))]),
  }),
  'huge floats': (random, n) => ({
    float: random.vector(n, () => random.normal() * 2 ** random.integer(45, 51)),
    covariance: random.positiveDefinite(n),
  }),
  'a huge solution': (random, n) => ({
    design: random.matrix(n + 1, n),
    observations: random.vector(n + 1, () => random.normal() * 10 ** random.integer(9, 14)),
  }),
  knapsacks: (random, n) => {
    const weights = random.vector(n, () => Math.round(random.uniform() * 10 ** random.integer(9, 15)));
    return { design: [...identity(n), weights], observations: [...random.vector(n), weights[0] * 1.37] };
  },
};

describe('against an exact solver', () => {
  test.each(Object.entries(KINDS))('%s', (_, make) => {
    let solved = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const random = seeded(seed);
      const problem = make(random, random.integer(2, 6));
      const candidates = random.integer(1, 3);
      const solution = attempt(() => solve(problem, { candidates }));
      if (solution instanceof IntlsqError) continue;
      const truth = solveExactly(problem, candidates);
      expect(solution.status).toBe('optimal');
      expect(new Set(solution.candidates.map(String)).size).toBe(candidates);
      expect(solution.candidates.every(truth.isAsGood), `seed ${seed}`).toBe(true);
      expectNear(solution.squaredNorms, truth.norms, 1e-6, 1e-20);
      solved++;
    }
    // Refusing is allowed, but only at the very edge.
    expect(solved).toBeGreaterThan(0.75 * RUNS);
  });
});

test('a crowd of ties is solved at once', () => {
  const solution = solve({ float: Array(80).fill(0.5), covariance: diagonal(Array(80).fill(0.1)) }, { candidates: 3 });
  expect(solution.status).toBe('optimal');
  expectNear(solution.squaredNorms, [200, 200, 200]);
  expect(new Set(solution.candidates.map(String)).size).toBe(3);
});

test('independent unknowns do not multiply the tree', () => {
  const random = seeded(3);
  const float = random.vector(150, () => 0.3 + 0.19 * random.uniform());
  const solution = solve({ float, weight: diagonal(random.vector(150, () => 1 + random.uniform())) });
  expect(solution).toMatchObject({ status: 'optimal', candidates: [Array(150).fill(0)] });
});

test('the deep hole of a checkerboard lattice, with its 8192 nearest points', () => {
  const n = 14;
  const basis = identity(n).map((row, i) =>
    row.map((entry, j) => (j === 0 ? Number(i < 2) : entry - Number(i === j - 1))),
  );
  const solution = solve({ design: basis, observations: Array(n).fill(0.5) }, { candidates: 2 });
  expect(solution).toMatchObject({ status: 'optimal', squaredNorms: [n / 4, n / 4] });
  expect(solve({ design: basis, observations: Array(n).fill(0.5) }, { within: n / 4 }).candidates).toHaveLength(8192);
});

// Whole numbers let the careful path stop short of its last point. A pass that starts again must still find that point.
test.each([
  ['schnorr-euchner', 32],
  ['pohst', 6],
])('a huge term beside a lattice of whole numbers changes no point of %s', (search, n) => {
  for (let seed = 0; seed < 4; seed++) {
    const random = seeded(seed);
    const design = random.matrix(n, n, small(random));
    const observations = random.vector(n, () => random.integer(-99, 99));
    const hidden = {
      design: [...design.map((row) => [...row, 0]), [...Array(n).fill(0), 2 ** 60]],
      observations: [...observations, 2 ** 58],
    };
    const residuals = (x) => design.map((row, i) => row.reduce((sum, entry, j) => sum - entry * x[j], observations[i]));
    const { candidates } = solve(hidden, { candidates: 2, search });
    expect(candidates[0]).not.toEqual(candidates[1]);
    expectNear(
      candidates.map((x) => Math.hypot(...residuals(x)) ** 2),
      solve({ design, observations }, { candidates: 2 }).squaredNorms,
    );
  }
});

test('a long reduction leaves factors that can be trusted', () => {
  const random = seeded(4);
  const design = random.matrix(80, 80).map((row, i) => row.map((entry) => entry * 10 ** (-i / 27)));
  const truth = random.vector(80, small(random));
  const noise = random.vector(80, () => 1e-3 * random.normal());
  const observations = design.map((row, i) => row.reduce((sum, entry, j) => sum + entry * truth[j], noise[i]));
  const solution = solve({ design, observations });
  expect(solution).toMatchObject({ status: 'optimal', candidates: [truth] });
  expectNear(solution.squaredNorms, [noise.reduce((sum, entry) => sum + entry * entry, 0)], 1e-7);
});

test('an exact fit has norm zero, and a tied pair behind it', () => {
  const covariance = seeded(1).positiveDefinite(12);
  const float = [...Array(12).keys()];
  const { candidates, squaredNorms } = solve({ float, covariance }, { candidates: 3 });
  expect([candidates[0], squaredNorms[0]]).toEqual([float, 0]);
  expect(candidates[1].map((entry, i) => (entry + candidates[2][i]) / 2)).toEqual(float);
});

test('what doubles cannot hold is refused', () => {
  expectRefusal(() => solve({ float: [2 ** 53], covariance: [[1]] }), 'OUT_OF_RANGE', /float\[0\]/);
  expectRefusal(() => solve({ float: [2 ** 53 - 1], covariance: [[1]] }, { candidates: 3 }), 'OUT_OF_RANGE');
  expectRefusal(() => solve({ design: [[1e-10]], observations: [1e10] }), 'OUT_OF_RANGE', /2\^53/);
  expectRefusal(() => solve({ design: [[1e200]], observations: [0.5e200] }), 'OUT_OF_RANGE', /rescale/);
  expect(solve({ float: [2 ** 53 - 1], covariance: [[1]] }).candidates).toEqual([[2 ** 53 - 1]]);
  expect(solve({ design: [[1e-200]], observations: [2.2e-200] }).candidates).toEqual([[2]]);
  expect(solve({ float: [0.3, 0.8], weight: diagonal([1e-300, 1e300]) }, { candidates: 2 }).candidates).toEqual([
    [0, 1],
    [1, 1],
  ]);
});

test('a matrix that is singular to rounding is refused', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const covariance = gramOf(random.matrix(5, 6, small(random)));
    expectRefusal(() => solve({ float: random.vector(6), covariance }), 'NOT_POSITIVE_DEFINITE');
    const design = random.matrix(6, 3).map(([a, b, c]) => [a, b, 0.1 * a + 0.7 * b, c]);
    expectRefusal(() => solve({ design, observations: random.vector(6) }), 'RANK_DEFICIENT');
  }
});
