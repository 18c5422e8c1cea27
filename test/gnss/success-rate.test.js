import { ffrtThreshold, resolve, SUCCESS_RATE_NAMES, successRate } from 'intlsq/gnss';
import { describe, expect, test } from 'vitest';
import { countOutcomes, planSimulation, summariseOutcomes } from '../../src/gnss/simulation.ts';
import { bruteForce } from '../support/brute-force.js';
import { withoutCorpus } from '../support/corpus.js';
import { expectNear, expectRefusal } from '../support/expect.js';
import { diagonal, seeded } from '../support/random.js';
import { covarianceOfAdop, drawFloats, published, samplingError, scaled } from './support.js';

const FORMULAS = SUCCESS_RATE_NAMES.slice(0, 8);
const simulate = (covariance, options) => successRate(covariance, { method: 'simulation', ...options });

describe.skipIf(withoutCorpus)('published rates', () => {
  test.each([
    [false, 'percent_original'],
    [true, 'percent_decorrelated'],
  ])('example 2, decorrelate %s', (decorrelate, key) => {
    const { example2 } = published();
    const percents = FORMULAS.map((method) => 100 * successRate(example2.Q, { method, decorrelate }).success);
    expectNear(percents, example2[key], 0, 0.005);
  });

  test('example 3', () => {
    const { Qaa, ib_percent_decorrelated } = published().example3;
    expectNear(100 * successRate(Qaa).success, ib_percent_decorrelated, 0, 0.005);
    const { failureRate } = resolve({ float: [0, 0, 0, 0, 0], covariance: Qaa }, { estimator: 'iab', aperture: 0.7 });
    expectNear(failureRate, 0.124, 0, 0.0005);
  });
});

describe('formulas', () => {
  test.each([
    [0.1, 0.887537083981715],
    [1, 0.15729920705028513],
    [2, 0.004677734981047266],
    [6, 2.1519736712498913e-17],
    [20, 5.395865611607901e-176],
  ])('the failure rate of one ambiguity is erfc(%d)', (x, erfc) => {
    // In one dimension every bound is exact.
    for (const method of FORMULAS) expectNear(successRate([[1 / (8 * x * x)]], { method }).failure, erfc, 1e-11);
  });

  test('pull-in-lower uses the shortest vector', () => {
    for (let seed = 0; seed < 20; seed++) {
      const covariance = covarianceOfAdop(seeded(seed), 4, 0.2);
      const x = bruteForce({ float: [0, 0, 0, 0], covariance }, 60)[1].norm / 8;
      expectNear(successRate(covariance, { method: 'pull-in-lower' }).failure, Math.exp(-x) * (1 + x));
    }
  });

  test('pull-in-upper is exact for independent ambiguities, however unlike', () => {
    for (const variances of [Array(20).fill(0.02), [0.01, 0.02, 1e10]]) {
      const covariance = diagonal(variances);
      expectNear(successRate(covariance, { method: 'pull-in-upper' }).success, successRate(covariance).success);
    }
  });

  test('a bound stays a bound when the budget ends', () => {
    const covariance = covarianceOfAdop(seeded(1), 12, 0.15);
    const [lower, upper] = ['pull-in-lower', 'pull-in-upper'].map((method) =>
      successRate(covariance, { method, maxNodes: 5 }),
    );
    expect([lower.status, upper.status]).toEqual(['budget', 'budget']);
    expect(lower.success).toBeLessThanOrEqual(successRate(covariance, { method: 'pull-in-lower' }).success);
    expect(upper.success).toBeGreaterThan(simulate(covariance).intervals.success[0]);
  });
});

describe('simulation', () => {
  test.each([2, 3, 6, 11, 20])('falls between the bounds, in order, at n = %d', (n) => {
    const covariance = covarianceOfAdop(seeded(n), n, 0.22);
    const formula = (method) => successRate(covariance, { method }).success;
    const [rounding, bootstrapping, vib, ils] = ['rounding', 'bootstrapping', 'vib', 'ils'].map(
      (estimator) => simulate(covariance, { estimator }).success,
    );
    const error = samplingError(ils, 1e5);
    expectNear(bootstrapping, formula('bootstrapping'), 0, error);
    expect(formula('variance-lower')).toBeLessThan(rounding + error);
    for (const [worse, better] of [
      [rounding, bootstrapping],
      [bootstrapping, vib],
      [vib, ils],
    ]) {
      expect(worse).toBeLessThan(better + error);
    }
    for (const method of FORMULAS.filter((name) => name.endsWith('lower')))
      expect(formula(method)).toBeLessThan(ils + error);
    for (const method of FORMULAS.filter((name) => name.endsWith('upper')))
      expect(formula(method)).toBeGreaterThan(ils - error);
  });

  test.each([
    { estimator: 'rounding' },
    { estimator: 'rounding', decorrelate: false },
    { estimator: 'bootstrapping', decorrelate: false },
    { estimator: 'ils' },
    { estimator: 'ratio', threshold: 2 },
    { estimator: 'partial', minSuccessRate: 0.85 },
    { estimator: 'vib', blocks: [2, 3] },
    { estimator: 'vib', blockEstimator: 'rounding' },
  ])('agrees with resolve on other draws: %o', (options) => {
    const random = seeded(7);
    const covariance = covarianceOfAdop(random, 5, 0.28);
    const results = drawFloats(random, covariance, 8000).map((float) => resolve({ float, covariance }, options));
    const share = (right) =>
      results.filter(({ accepted, candidates }) => accepted && candidates[0].some(Boolean) !== right).length / 8000;
    const { success, failure, undecided } = simulate(covariance, options);
    expectNear(share(true), success, 0, samplingError(success, 7000));
    expectNear(share(false), failure, 0, samplingError(failure, 7000));
    expect(failure).toBeGreaterThan(0.01);
    expectNear(success + failure + undecided, 1);
  });

  test('counts do not depend on how the draws are split', () => {
    const covariance = covarianceOfAdop(seeded(2), 7, 0.25);
    const options = { estimator: 'ffrt', maxFailureRate: 0.01, samples: 5000, seed: 9 };
    const plan = JSON.parse(JSON.stringify(planSimulation(covariance, options)));
    const [a, b] = [countOutcomes(covariance, plan, 1234, 3766), countOutcomes(covariance, plan, 0, 1234)];
    const total = Object.fromEntries(Object.keys(a).map((key) => [key, a[key] + b[key]]));
    expect(summariseOutcomes(plan, total)).toEqual(simulate(covariance, options));
    expect(simulate(covariance, { ...options, seed: 10 }).success).not.toBe(total.success / 5000);
  });

  test('intervals cover the true rate 19 times in 20', () => {
    const covariance = covarianceOfAdop(seeded(3), 3, 0.25);
    const { success } = successRate(covariance);
    const covered = Array.from({ length: 1000 }, (_, seed) => {
      const [low, high] = simulate(covariance, { estimator: 'bootstrapping', samples: 500, seed }).intervals.success;
      return low <= success && success <= high;
    });
    expectNear(covered.filter(Boolean).length / 1000, 0.95, 0, samplingError(0.95, 1000));
  });

  test('ends with its budget, even inside one draw', () => {
    const easy = covarianceOfAdop(seeded(4), 4, 0.3);
    const hard = covarianceOfAdop(seeded(4), 120, 0.5);
    for (const limit of [{ maxNodes: 10_000 }, { timeoutMs: 20 }]) {
      expect(simulate(easy, { estimator: 'rounding', samples: 1e15, ...limit }).status).toBe('budget');
      expect(simulate(hard, limit)).toMatchObject({ status: 'budget', samples: 0, intervals: { success: [0, 1] } });
      expect(ffrtThreshold(hard, limit)).toMatchObject({ status: 'budget', threshold: Infinity });
    }
  });

  test('copes with absurdly weak and strong models', () => {
    const covariance = covarianceOfAdop(seeded(5), 4, 1);
    expect(simulate(scaled(covariance, 1e40), { samples: 100 })).toMatchObject({ status: 'complete', failure: 1 });
    expect(simulate(scaled(covariance, 1e-200), { samples: 100 })).toMatchObject({ status: 'complete', success: 1 });
    expect(simulate(covariance, { estimator: 'partial' })).toMatchObject({ undecided: 1, fixedCount: 0 });
  });
});

test.each([
  [{ method: 'bootstraping' }, /did you mean "bootstrapping"/],
  [{ samples: 10 }, /samples does not apply to the method bootstrapping/],
  [{ method: 'adop', estimator: 'ils' }, /estimator does not apply/],
  [{ method: 'simulation', estimator: 'bie' }, /no success rate/],
  [{ method: 'simulation', aperture: 0.5 }, /aperture does not apply to the estimator ils/],
  [{ method: 'simulation', samples: Infinity }, /samples/],
])('successRate refuses %o', (options, message) => {
  expectRefusal(() => successRate([[1]], options), 'BAD_OPTION', message);
});
