import { prepare } from 'intlsq';
import { ffrtThreshold, resolve, successRate } from 'intlsq/gnss';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../support/expect.js';
import { diagonal, seeded } from '../support/random.js';
import { covarianceOfAdop, drawFloats, samplingError } from './support.js';

describe('ffrt', () => {
  test.each([
    [3, 0.3, 0.01],
    [8, 0.22, 0.005],
    [12, 0.2, 0.001],
  ])('holds its rate on fresh draws, and no lower: n = %d, ADOP %d, rate %d', (n, adop, maxFailureRate) => {
    const random = seeded(n);
    const covariance = covarianceOfAdop(random, n, adop);
    const { threshold } = ffrtThreshold(covariance, { maxFailureRate, samples: 400_000 });
    const solver = prepare({ covariance }, { candidates: 2 });
    const failures = drawFloats(random, covariance, 60_000).filter((float) => {
      const { candidates, squaredNorms } = solver.solve(float);
      return candidates[0].some(Boolean) && squaredNorms[1] / squaredNorms[0] >= threshold;
    });
    expectNear(failures.length / 60_000, maxFailureRate, 0, samplingError(maxFailureRate, 52_000));
  });

  test('a threshold found once gives the same decisions', () => {
    const random = seeded(1);
    const covariance = covarianceOfAdop(random, 4, 0.2);
    const options = { maxFailureRate: 0.01, samples: 3000, seed: 5 };
    const { threshold } = ffrtThreshold(covariance, options);
    const decisions = drawFloats(random, covariance, 60).map((float) => {
      const simulated = resolve({ float, covariance }, { estimator: 'ffrt', ...options });
      const reused = resolve({ float, covariance }, { estimator: 'ffrt', threshold });
      expect(reused).toMatchObject({ threshold: simulated.threshold, fixed: simulated.fixed });
      expect(reused.stats.nodes).toBeLessThan(100);
      return reused.accepted;
    });
    expect(new Set(decisions).size).toBe(2);
  });

  test('draws nothing when the decision cannot depend on it', () => {
    const options = { estimator: 'ffrt', maxNodes: 100 };
    const strong = { float: [0.49, 0], covariance: diagonal([0.01, 0.01]) };
    expect(resolve(strong, options)).toMatchObject({ accepted: true, threshold: 1 });
    expect(ffrtThreshold(strong.covariance)).toMatchObject({ threshold: 1, samples: 0 });
    const covariance = diagonal([1, 1]);
    expect(resolve({ float: [3, 4], covariance }, options)).toMatchObject({ accepted: true, threshold: null });
    expect(resolve({ float: [3.01, 4], covariance }, options)).toMatchObject({ accepted: false, status: 'budget' });
  });

  test('does not start on more draws than its budget can finish', () => {
    const covariance = diagonal([1, 1]);
    expect(ffrtThreshold(covariance, { maxFailureRate: 1e-9 })).toMatchObject({ status: 'budget', samples: 0 });
    const result = resolve({ float: [0.1, 0], covariance }, { estimator: 'ffrt', maxFailureRate: 1e-9 });
    expect(result).toMatchObject({ status: 'budget', accepted: false });
    expect(result.stats.nodes).toBeLessThan(100);
  });

  test('refuses a variance so large that every draw would be whole', () => {
    const epoch = { float: [0.3], covariance: [[1e300]] };
    expect(() => resolve(epoch, { estimator: 'ffrt' })).toThrow(/too large to simulate/);
  });
});

describe('iab', () => {
  const ratesOf = (covariance, options) =>
    resolve({ float: covariance.map(() => 0), covariance }, { estimator: 'iab', ...options });

  test.each([
    [1, 0.4, 0.01],
    [3, 0.3, 0.001],
    [8, 0.22, 0.005],
    [20, 0.2, 0.001],
    [40, 0.17, 0.001],
    [6, 30, 0.01],
  ])('holds its rate on fresh draws, and no lower: n = %d, ADOP %d, rate %d', (n, adop, maxFailureRate) => {
    const covariance = covarianceOfAdop(seeded(n), n, adop);
    const { aperture, successRate: success, failureRate } = ratesOf(covariance, { maxFailureRate });
    expect(failureRate).toBeLessThanOrEqual(maxFailureRate);
    const simulated = successRate(covariance, { method: 'simulation', estimator: 'iab', aperture, samples: 400_000 });
    expectNear(simulated.failure, maxFailureRate, 0, samplingError(maxFailureRate, 400_000));
    expectNear(simulated.success, success, 0, samplingError(success, 400_000));
  });

  test('decides by the residuals, at the rates that it states', () => {
    const random = seeded(2);
    const covariance = covarianceOfAdop(random, 2, 0.3);
    const results = drawFloats(random, covariance, 3000).map((float) =>
      resolve({ float, covariance }, { estimator: 'iab', aperture: 0.7 }),
    );
    const share = (right) =>
      results.filter(({ accepted, fixed }) => accepted && fixed.some(Boolean) !== right).length / 3000;
    const [{ successRate: success, failureRate }] = results;
    expectNear(share(true), success, 0, samplingError(success, 3000));
    expectNear(share(false), failureRate, 0, samplingError(failureRate, 3000));
  });

  test('resolves rates that no simulation could see', () => {
    // One ambiguity fails with twice the probability of an error between 1 − β/2 and 1 + β/2: here, of 6σ.
    expectNear(ratesOf([[0.125 ** 2]], { aperture: 0.5 }).failureRate, 1.973175290075e-9, 1e-6);
    expectNear(ratesOf([[0.125 ** 2]], { maxFailureRate: 1.973175290075e-9 }).aperture, 0.5, 1e-3);
    expect(ratesOf([[0.001]], { maxFailureRate: 0.001 }).aperture).toBe(1);
  });
});
