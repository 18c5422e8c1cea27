import { solve } from 'intlsq';
import { ESTIMATOR_NAMES, resolve, successRate } from 'intlsq/gnss';
import { toJson } from 'intlsq/io';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { dot } from '../support/arrays.js';
import { bruteForce, objectiveOf } from '../support/brute-force.js';
import { attempt, expectNear, expectRefusal } from '../support/expect.js';
import { diagonal, flat, seeded } from '../support/random.js';
import { covarianceOfAdop, epochWithBaseline, scaled } from './support.js';

const cases = (count, make) => Array.from({ length: count }, (_, seed) => make(seeded(seed), 1 + (seed % 12)));

/** A float solution given Z·a = values, by dense algebra. */
function condition({ float, covariance, real }, combinations, values) {
  const [Z, Q] = [new Matrix(combinations), new Matrix(covariance)];
  const half = Z.transpose().mmul(inverse(Z.mmul(Q).mmul(Z.transpose())));
  const pull = half.mmul(Matrix.columnVector(combinations.map((row, i) => dot(row, float) - values[i])));
  const fixed = Matrix.columnVector(float).sub(Q.mmul(pull)).to1DArray();
  if (!real) return { fixed };
  const cross = new Matrix(real.crossCovariance);
  return {
    fixed,
    real: Matrix.columnVector(real.float).sub(cross.mmul(pull)).to1DArray(),
    covariance: new Matrix(real.covariance).sub(cross.mmul(half).mmul(Z).mmul(cross.transpose())).to2DArray(),
  };
}

function marginal({ float, covariance }, combinations) {
  const Z = new Matrix(combinations);
  return {
    float: combinations.map((row) => dot(row, float)),
    covariance: Z.mmul(new Matrix(covariance)).mmul(Z.transpose()).to2DArray(),
  };
}

const unitRows = (n) => Matrix.eye(n).to2DArray();

test('ils equals solve, and the ADOP its definition', () => {
  for (const epoch of cases(48, (random, n) => epochWithBaseline(random, n, 0.3))) {
    const { float, covariance } = epoch;
    const result = resolve(epoch, { estimator: 'ils', candidates: 4 });
    const solution = solve({ float, covariance }, { candidates: 4 });
    expect(result).toMatchObject({ status: 'optimal', candidates: solution.candidates, fixed: solution.candidates[0] });
    expectNear(result.squaredNorms, solution.squaredNorms);
    expect(result.successRate).toBe(successRate(covariance).success);
    if (float.length < 7) expectNear(result.adop, determinant(new Matrix(covariance)) ** (0.5 / float.length));
  }
});

test.each(ESTIMATOR_NAMES)('%s: the real parameters equal a dense computation', (estimator) => {
  let accepted = 0;
  for (const epoch of cases(24, (random, n) => epochWithBaseline(random, n, 0.11))) {
    const before = structuredClone(epoch);
    const result = resolve(epoch, { estimator });
    expect(epoch).toEqual(before);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(
      resolve({ ...epoch, float: Float64Array.from(epoch.float), covariance: flat(epoch.covariance) }, { estimator }),
    ).toEqual(result);
    if (!result.accepted) {
      expect(result).toMatchObject({ fixed: epoch.float, fixedCount: 0, real: { fixed: epoch.real.float } });
      expectNear(result.real.covariance, epoch.real.covariance);
      continue;
    }
    accepted++;
    const dense = condition(epoch, result.combinations ?? unitRows(epoch.float.length), result.values ?? result.fixed);
    expectNear([result.real.fixed, result.real.covariance], [dense.real, dense.covariance], 1e-8, 1e-9);
  }
  expect(accepted).toBeGreaterThan(8);
});

describe('partial', () => {
  test('equals a dense computation on the combinations that it returns', () => {
    let subsets = 0;
    for (const epoch of cases(72, (random, n) => epochWithBaseline(random, n, 0.15))) {
      const result = resolve(epoch, { estimator: 'partial' });
      const { combinations, values, fixedCount } = result;
      expect(combinations).toHaveLength(fixedCount);
      if (fixedCount === 0 || fixedCount === epoch.float.length) continue;
      subsets++;
      const subset = marginal(epoch, combinations);
      const solution = solve(subset, { candidates: 2 });
      expect(result).toMatchObject({
        status: 'optimal',
        candidates: solution.candidates,
        values: solution.candidates[0],
      });
      expectNear(result.squaredNorms, solution.squaredNorms, 1e-7);
      const dense = condition(epoch, combinations, values);
      expectNear([result.fixed, result.real.fixed], [dense.fixed, dense.real], 0, 1e-8);
      expectNear(result.real.covariance, dense.covariance, 0, 1e-10);

      const { covariance } = marginal(epoch, combinations.toReversed());
      expectNear(result.successRate, successRate(covariance, { decorrelate: false }).success);
      expect(result.successRate).toBeGreaterThanOrEqual(0.99);
      const bolder = resolve(epoch, { estimator: 'partial', minSuccessRate: 0.99 - 1e-9 });
      expect(bolder.fixedCount).toBe(fixedCount);
    }
    expect(subsets).toBeGreaterThan(20);
  });

  test('keeps the rest when one very poor ambiguity loses the full fix', () => {
    const good = epochWithBaseline(seeded(1), 10, 0.05);
    const before = resolve(good);
    const covariance = [...good.covariance.map((row) => [...row, 0]), [...Array(10).fill(0), 100]];
    const spoilt = { float: [...good.float, 7.3], covariance };
    expect([before.accepted, resolve(spoilt).accepted]).toEqual([true, false]);
    const result = resolve(spoilt, { estimator: 'partial' });
    expect(result.fixedCount).toBe(10);
    expect(result.fixed.slice(0, 10)).toEqual(before.fixed);
    expectNear(result.fixed[10], 7.3);
  });

  test('does not call a tied subset optimal', () => {
    const result = resolve({ float: [0.5, 0.2], covariance: diagonal([0.01, 9]) }, { estimator: 'partial' });
    expect(result).toMatchObject({ status: 'approximate', fixedCount: 1, ratio: 1 });
  });
});

test('rounding, bootstrapping and vib follow their definitions', () => {
  /** Fixes blocks of these sizes from last to first, conditioning the whole solution each time. */
  function byBlocks(epoch, sizes, fix) {
    const n = epoch.float.length;
    const rows = unitRows(n);
    let fixed = [];
    for (const size of sizes.toReversed()) {
      const end = n - fixed.length;
      const weight = inverse(new Matrix(marginal(epoch, rows.slice(end - size)).covariance));
      const float = fixed.length ? condition(epoch, rows.slice(end), fixed).fixed : epoch.float;
      const block = weight.subMatrix(0, size - 1, 0, size - 1).to2DArray();
      fixed = [...fix({ float: float.slice(end - size, end), weight: block }), ...fixed];
    }
    return fixed;
  }
  const round = ({ float }) => float.map((entry) => Math.round(entry) + 0);
  const search = (problem) => solve(problem).candidates[0];
  for (const epoch of cases(30, (random) => epochWithBaseline(random, 7, 0.4))) {
    const given = (options) => resolve(epoch, { decorrelate: false, ...options }).fixed;
    expect(given({ estimator: 'rounding' })).toEqual(round(epoch));
    expect(given({ estimator: 'bootstrapping' })).toEqual(byBlocks(epoch, Array(7).fill(1), round));
    expect(given({ estimator: 'vib' })).toEqual(byBlocks(epoch, [3, 4], search));
    expect(given({ estimator: 'vib', blocks: [1, 4, 2], blockEstimator: 'rounding' })).toEqual(
      byBlocks(epoch, [1, 4, 2], round),
    );

    const fixed = (options) => resolve(epoch, options).fixed;
    expect(fixed({ estimator: 'vib', blocks: 1 })).toEqual(fixed({ estimator: 'ils' }));
    expect(fixed({ estimator: 'vib', blocks: 7 })).toEqual(fixed({ estimator: 'bootstrapping' }));
    expect(fixed({ estimator: 'vib', blocks: 1, blockEstimator: 'rounding' })).toEqual(
      fixed({ estimator: 'rounding' }),
    );
    const vib = resolve(epoch, { estimator: 'vib' });
    expectNear(vib.squaredNorms, [objectiveOf(epoch).value(vib.fixed)]);
  }
});

describe('bie', () => {
  const meanOf = (points) => {
    const weights = points.map(({ norm }) => Math.exp((points[0].norm - norm) / 2));
    const total = weights.reduce((sum, weight) => sum + weight);
    return points[0].x.map(
      (_, i) =>
        dot(
          weights,
          points.map(({ x }) => x[i]),
        ) / total,
    );
  };

  test.each([
    [2, 1e-6, 27.631021115928547],
    [3, 0.05, 7.814727903251179],
    [4, 0.001, 18.46682695290317],
  ])('equals a brute-force sum at n = %d, alpha %d', (n, alpha, quantile) => {
    for (const epoch of cases(10, (random) => epochWithBaseline(random, n, 0.45))) {
      const points = bruteForce(epoch, quantile);
      const result = resolve(epoch, { estimator: 'bie', alpha });
      expect(result).toMatchObject({ candidateCount: points.length, warnings: [] });
      expectNear(result.fixed, meanOf(points), 0, 1e-9);
    }
  });

  test.each([
    [1e-5, {}, /is empty/],
    [1, { maxCandidates: 20 }, /more than 20/],
    [1, { maxCandidates: 3 }, /more than 3/],
  ])('falls back on the 2n² − 1 best, and says so: variances × %d, %o', (factor, options, warning) => {
    const problem = {
      float: [0.5, 3.49999],
      covariance: scaled(
        [
          [1, 0.4],
          [0.4, 0.9],
        ],
        factor,
      ),
    };
    const result = resolve(problem, { estimator: 'bie', ...options });
    expect(result.warnings[0]).toMatch(warning);
    expectNear(result.fixed, meanOf(bruteForce(problem, 30 / factor).slice(0, 7)), 0, 1e-9);
  });
});

test('whole floats have an infinite ratio, which is accepted', () => {
  const result = resolve({ float: [-0, 5], covariance: diagonal([1, 2]) }, { threshold: 1e300 });
  expect(result).toMatchObject({ accepted: true, ratio: Infinity, fixed: [0, 5] });
  expect(Number(JSON.parse(toJson(result)).ratio)).toBe(Infinity);
});

test('the model test is of the best vector, whatever the estimator', () => {
  const covariance = [
    [1, 0.999],
    [0.999, 1],
  ];
  const rounded = resolve({ float: [0.49, 0.51], covariance }, { estimator: 'rounding', decorrelate: false });
  expect(rounded.squaredNorms[0]).toBeGreaterThan(100);
  expect(rounded.modelFits).toBe(true);
  for (const estimator of ESTIMATOR_NAMES) {
    // The limit for two ambiguities is 13.816.
    const fits = (norm) =>
      resolve({ float: [Math.sqrt(norm * 0.001), 0], covariance: diagonal([0.001, 0.001]) }, { estimator });
    expect([fits(13.81).modelFits, fits(13.82).modelFits]).toEqual([true, false]);
    expect(fits(13.82).warnings).toEqual([expect.stringMatching(/do not fit/)]);
  }
});

test.each([
  ...['ils', 'ratio', 'ffrt', 'vib', 'bie'].map((estimator) => ({ estimator })),
  { estimator: 'partial', minSuccessRate: 0.7 },
  { estimator: 'partial', minSuccessRate: 0 },
])('a search that ran out of budget is never accepted: %o', (options) => {
  const epoch = epochWithBaseline(seeded(3), 20, 0.2);
  const result = resolve(epoch, { ...options, maxNodes: 3 });
  expect(result).toMatchObject({ status: 'budget', accepted: false, fixedCount: 0, fixed: epoch.float });
  expect(result.real.fixed).toEqual(epoch.real.float);
  expect(result.combinations ?? []).toEqual([]);
});

test.each(ESTIMATOR_NAMES)('%s: extreme scales give numbers or a refusal', (estimator) => {
  const covariance = covarianceOfAdop(seeded(1), 3, 0.2);
  for (const factor of [1e-300, 1e-30, 1e12, 1e300]) {
    const problem = { float: [0.3, 4e15, -7.2], covariance: scaled(covariance, factor) };
    const result = attempt(() => resolve(problem, { estimator, maxNodes: 1e6 }));
    if (result instanceof Error) continue;
    expect([...result.fixed, result.successRate, result.failureRate, result.adop].every(Number.isFinite)).toBe(true);
  }
});

describe('refusals', () => {
  const epoch = epochWithBaseline(seeded(0), 4, 0.05);

  test.each([
    [{ estimator: 'ration' }, /did you mean "ratio"/],
    [{ treshold: 2 }, /did you mean "threshold"/],
    [{ threshold: 0.33 }, /reciprocal/],
    [{ maxFailureRate: 0.01 }, /does not apply to the estimator ratio; it is for ffrt, iab/],
    [{ estimator: 'ffrt', threshold: 2, seed: 1 }, /give one of the two/],
    [{ estimator: 'ffrt', samples: 100 }, /at least 1000/],
    [{ estimator: 'iab', aperture: 0.5, maxFailureRate: 0.01 }, /give one of the two/],
    [{ estimator: 'iab', aperture: 1.5 }, /up to 1/],
    [{ estimator: 'partial', minSuccessRate: 99 }, /from 0 to 1/],
    [{ estimator: 'vib', blocks: [2, 3] }, /add up to 5, but there are 4/],
    [{ estimator: 'bie', alpha: 0 }, /fraction/],
  ])('%o', (options, message) => expectRefusal(() => resolve(epoch, options), 'BAD_OPTION', message));

  const { real } = epoch;
  test.each([
    [{ lower: 0 }, 'SHAPE', /cannot use lower/],
    [{ reel: real }, 'BAD_OPTION', /did you mean "real"/],
    [{ float: [1, 2] }, 'SHAPE', /float has 2 entries/],
    [{ covariance: diagonal([1, 1, -1, 1]) }, 'NOT_POSITIVE_DEFINITE', /\[2\]\[2\]/],
    [{ real: { ...real, crossCovariance: new Matrix(real.crossCovariance).transpose() } }, 'SHAPE', /must be 3×4/],
    [{ real: { ...real, float: [0, Number.NaN, 0] } }, 'NOT_FINITE', /real.float\[1\]/],
    [{ real: { ...real, crossCovariance: scaled(real.crossCovariance, 100) } }, 'NOT_POSITIVE_DEFINITE', /joint/],
  ])('bad problem %#', (change, code, message) => expectRefusal(() => resolve({ ...epoch, ...change }), code, message));

  test.each(ESTIMATOR_NAMES)('%s refuses a float that is no number', (estimator) => {
    for (const variance of [0.001, 1]) {
      const problem = { float: [1, Number.NaN], covariance: diagonal([1, variance]) };
      expectRefusal(() => resolve(problem, { estimator }), 'NOT_FINITE', /float\[1\]/);
    }
  });
});
