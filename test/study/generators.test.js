import { quality, solve } from 'intlsq';
import {
  alBornoEllipsoid,
  alBornoProblem,
  dengBasis,
  doubleDifferenceEpochs,
  randomStream,
  xieProblem,
  xu2012Basis,
  xu2013Basis,
} from 'intlsq/study';
import { EigenvalueDecomposition, inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRefusal } from '../support/expect.js';
import { gramOf } from '../support/random.js';

const draws = (count, make) => Array.from({ length: count }, (_, i) => make(randomStream(7, i), i));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const meanSquare = (values) => mean(values.map((value) => value ** 2));
const singularValues = (rows) => new SingularValueDecomposition(new Matrix(rows)).diagonal;
const conditionOf = (values) => Math.max(...values) / Math.min(...values);
const eigenvalues = (rows) => new EigenvalueDecomposition(new Matrix(rows), { assumeSymmetric: true }).realEigenvalues;
const product = (rows, x) => new Matrix(rows).mmul(Matrix.columnVector(x)).to1DArray();
const noiseOf = ({ design, observations, truth }) => product(design, truth).map((entry, i) => observations[i] - entry);
const squaredDistance = (error, covariance) =>
  product(inverse(new Matrix(covariance)), error).reduce((sum, entry, i) => sum + entry * error[i], 0);

function expectWithin(values, least, greatest) {
  expect(Math.min(...values)).toBeGreaterThanOrEqual(least * (1 - Math.sign(least) * 1e-9));
  expect(Math.max(...values)).toBeLessThanOrEqual(greatest * (1 + 1e-9));
}

/** The D of LᵀDL, by eliminating from the last index. */
function conditionalVariances(covariance) {
  const rest = covariance.map((row) => [...row]);
  for (let k = rest.length - 1; k > 0; k--) {
    for (let i = 0; i < k; i++) for (let j = 0; j < k; j++) rest[i][j] -= (rest[i][k] * rest[k][j]) / rest[k][k];
  }
  return rest.map((row, i) => row[i]);
}

describe('random streams', () => {
  test('repeat for the same keys, and are unrelated for near ones', () => {
    expect(randomStream(1, 'a', 2).uniform()).toBe(randomStream(1, 'a', 2).uniform());
    const firsts = draws(10_000, (random) => random.normal());
    expect(new Set(firsts).size).toBe(firsts.length);
    expectNear(mean(firsts), 0, 0, 0.04);
    expectNear(meanSquare(firsts), 1, 0.05);
    expectNear(mean(firsts.slice(1).map((value, i) => value * firsts[i])), 0, 0, 0.04);
  });

  test('give every integer of a range, and no other', () => {
    expect(new Set(draws(200, (random) => random.integer(-2, 2)))).toEqual(new Set([-2, -1, 0, 1, 2]));
  });
});

describe('Xu', () => {
  test.for([
    ['2012, experiment 1', (random) => xu2012Basis(random, { experiment: 1 }), [3, 20], [100, 4e4], 2],
    ['2012, experiment 2', (random) => xu2012Basis(random, { experiment: 2 }), [21, 50], [100, 4e4], 2],
    ['2012, experiment 3', (random) => xu2012Basis(random, { experiment: 3 }), [21, 50], [1e4, 1.5e9], 2],
    ['2013', (random) => xu2013Basis(random), [3, 60], [10, 5e4], 1],
  ])('%s keeps to its ranges, and spreads over them', ([, make, sizes, [least, greatest], power]) => {
    const bases = draws(30, (random) => make(random).basis);
    const conditions = bases.map((basis) => conditionOf(singularValues(basis)) ** power);
    expectWithin(
      bases.map(({ length }) => length),
      ...sizes,
    );
    expectWithin(conditions, least, greatest);
    expect(conditionOf(conditions)).toBeGreaterThan(10);
  });

  test('a tall basis has the rows of the paper, and the lattice of the square one', () => {
    const [tall, square] = [true, false].map((tall) => xu2012Basis(randomStream(1), { experiment: 1, tall }).basis);
    expectWithin([tall.length], 200, 1000);
    expectNear(gramOf(tall), gramOf(square), 1e-9, 1e-9);
  });
});

describe('Al Borno', () => {
  const covarianceOf = (options) => alBornoProblem(randomStream(3), { size: 6, ...options }).covariance;

  test.for([
    [2, [1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1]],
    [3, [1, 1 / 2, 1 / 3, 1 / 4, 1 / 5, 1 / 6]],
    [4, [200, 200, 200, 0.1, 0.1, 0.1]],
  ])('case %i has its conditional variances', ([number, expected]) => {
    expectNear(conditionalVariances(covarianceOf({ case: number })), expected, 1e-8);
  });

  test.for([
    [1, conditionalVariances],
    [5, eigenvalues],
  ])('case %i has a uniform diagonal', ([number, diagonalOf]) => {
    const values = draws(200, (random) => diagonalOf(alBornoProblem(random, { case: number, size: 5 }).covariance));
    expectWithin(values.flat(), 0, 1);
    expectNear(mean(values.flat()), 0.5, 0.06);
  });

  test('cases 6 and 8 have their extreme eigenvalues', () => {
    const ends = (options) => [Math.min, Math.max].map((end) => end(...eigenvalues(covarianceOf(options))));
    expectNear(ends({ case: 6, size: 12 }), [2 ** -3, 2 ** 3]);
    expectNear(ends({ case: 8, size: 20, log2Condition: 14 }), [2 ** -7, 2 ** 7]);
  });

  test('case 7 is a Wishart matrix, and the floats have a deviation of 100', () => {
    const problems = draws(200, (random) => alBornoProblem(random, { case: 7, size: 8 }));
    expectNear(mean(problems.flatMap(({ covariance }) => covariance.map((row, i) => row[i]))), 8, 0.05);
    expectNear(meanSquare(problems.flatMap(({ float }) => float)), 1e4, 0.12);
  });

  test('the floats of case 9 lie as far from the integers as their covariance says', () => {
    const norms = draws(200, (random) => solve(alBornoProblem(random, { case: 9, size: 8 })).squaredNorms[0]);
    expectNear(mean(norms), 8, 0.12);
  });

  test('the ellipsoid passes through the true point, and the noise has its σ', () => {
    const problems = draws(200, (random) => alBornoEllipsoid(random, { size: 8, sigma: 2 }));
    for (const { design, truth, radius } of problems) expectNear(Math.hypot(...product(design, truth)), radius, 1e-8);
    expect(new Set(problems.flatMap(({ truth }) => truth))).toEqual(new Set([-3, -2, -1, 0, 1, 2, 3]));
    expectNear(meanSquare(problems.flatMap(noiseOf)), 4, 0.12);
  });
});

describe('Xie', () => {
  test('type 1 is Gaussian, with noise of σ = 0.2', () => {
    const problems = draws(200, (random) => xieProblem(random, { type: 1, size: 8 }));
    expectNear(meanSquare(problems.flatMap(({ design }) => design.flat())), 1, 0.05);
    expectNear(meanSquare(problems.flatMap(noiseOf)), 0.04, 0.12);
  });

  test('type 2 has two bands of singular values', () => {
    const values = singularValues(xieProblem(randomStream(1), { type: 2, size: 20 }).design);
    expectWithin(values.slice(0, 10), 10, 100);
    expectWithin(values.slice(10), 0.1, 1);
  });
});

describe('Deng', () => {
  test('case 1 has its condition number', () => {
    const { basis } = dengBasis(randomStream(1), { case: 1, size: 20, log2Condition: 12 });
    expectNear(conditionOf(singularValues(basis)) ** 2, 2 ** 12);
    expectNear(quality({ basis }).conditionNumber, 2 ** 12, 1e-6);
  });

  test('case 2 has three large eigenvalues', () => {
    const { basis } = dengBasis(randomStream(1), { case: 2, size: 6 });
    expectNear(eigenvalues(gramOf(basis)), [0.1, 0.1, 0.1, 200, 200, 200]);
  });
});

test('the errors of simulated epochs follow their covariances', () => {
  const epochs = doubleDifferenceEpochs({ satellites: 6, frequencies: 2, epochs: 400 });
  const ambiguities = epochs.map(({ float, truth, covariance }) =>
    squaredDistance(
      float.map((entry, i) => entry - truth[i]),
      covariance,
    ),
  );
  expectNear(mean(ambiguities), 10, 0.08);
  expectNear(mean(epochs.map(({ real }) => squaredDistance(real.float, real.covariance))), 3, 0.13);
});

test.for([
  [xu2012Basis, { experiment: 4 }, /experiment/],
  [xu2013Basis, { conditionLaw: 'normal' }, /conditionLaw/],
  [alBornoProblem, { case: 10 }, /case/],
  [alBornoEllipsoid, { size: 5, sigma: -1 }, /sigma/],
  [xieProblem, { type: 1, size: 1e9 }, /size/],
  [dengBasis, { case: 1, size: 5, log2Conditon: 3 }, /log2Condition/],
])('a bad option is refused: %#', ([generate, options, cause]) => {
  expectRefusal(() => generate(randomStream(1), options), 'BAD_OPTION', cause);
});
