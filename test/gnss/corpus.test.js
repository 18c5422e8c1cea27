import { solve } from 'intlsq';
import { resolve } from 'intlsq/gnss';
import { readFiles } from 'intlsq/io';
import { describe, expect, test } from 'vitest';
import { dot } from '../support/arrays.js';
import { corpusPath, GNSS_SETS, readCorpusLines, withoutCorpus } from '../support/corpus.js';
import { attempt, expectNear } from '../support/expect.js';
import { seeded } from '../support/random.js';
import { drawFloats, published } from './support.js';

describe.skipIf(withoutCorpus)('real problems', () => {
  test.each(GNSS_SETS)('ratio decides as the expected norms imply: %s', (name) => {
    for (const problem of readCorpusLines(`gnss/${name}.jsonl`)) {
      const { candidates, squaredNorms } = problem.expected;
      const accepted = squaredNorms[1] / squaredNorms[0] >= 3;
      const result = resolve(problem);
      expect(result).toMatchObject({ status: 'optimal', accepted, candidates });
      expect(result.fixed).toEqual(accepted ? candidates[0] : problem.float);
      expectNear(result.ratio, squaredNorms[1] / squaredNorms[0], 2e-5);
    }
  });

  test.each(GNSS_SETS)('a partial fix meets its own combinations: %s', (name) => {
    for (const problem of readCorpusLines(`gnss/${name}.jsonl`).slice(0, 20)) {
      const { combinations, values, fixed } = resolve(problem, { estimator: 'partial', minSuccessRate: 1 - 1e-12 });
      expectNear(
        combinations.map((row) => dot(row, fixed)),
        values,
        0,
        1e-5,
      );
    }
  });

  test('the model test flags amb18, whose success rate is high', async () => {
    for await (const { value } of readFiles([corpusPath('public/lambda-demo/amb18.mat')])) {
      const result = resolve(value);
      expect(result).toMatchObject({
        accepted: false,
        modelFits: false,
        warnings: [expect.stringMatching(/do not fit/)],
      });
      expectNear([result.squaredNorms[0], result.ratio], [171, 1.05], 0.005);
      expect(result.successRate).toBeGreaterThan(0.9999);
    }
    expect.hasAssertions();
  });

  test('ils equals solve on the hard cases', () => {
    const plain = readCorpusLines('hard-cases.jsonl').filter(
      (problem) => problem.float && problem.covariance && !('lower' in problem || 'upper' in problem),
    );
    expect(plain.length).toBeGreaterThan(5);
    for (const problem of plain) {
      const solution = attempt(() => solve(problem));
      const result = attempt(() => resolve(problem, { estimator: 'ils', candidates: 1 }));
      expect(result.code, problem.id).toBe(solution.code);
      if (!solution.code) expectNear(result.squaredNorms, solution.squaredNorms, 1e-6);
      if (!solution.code && problem.expected.best) expect(result.fixed).toEqual(solution.candidates[0]);
    }
  });

  test('on example 3, bie has a lower mean squared error than ILS and the floats', () => {
    const { Qaa, Qba, Qbb, mse_ratio_10000_random_samples: ratios } = published().example3;
    const joint = [
      ...Qaa.map((row, i) => [...row, ...Qba.map((cross) => cross[i])]),
      ...Qba.map((row, i) => [...row, ...Qbb[i]]),
    ];
    const errors = { float: [0, 0], ils: [0, 0], bie: [0, 0] };
    const add = (name, ...vectors) => {
      errors[name] = vectors.map((vector, i) => errors[name][i] + dot(vector, vector));
    };
    for (const draw of drawFloats(seeded(1), joint, 4000)) {
      const epoch = {
        float: draw.slice(0, 5),
        covariance: Qaa,
        real: { float: draw.slice(5), covariance: Qbb, crossCovariance: Qba },
      };
      add('float', epoch.float, epoch.real.float);
      for (const estimator of ['ils', 'bie']) {
        const { fixed, real } = resolve(epoch, { estimator });
        add(estimator, fixed, real.fixed);
      }
    }
    const baselineRatios = [errors.ils[1] / errors.float[1], errors.bie[1] / errors.float[1]];
    expectNear(baselineRatios, [ratios.ILS, ratios.BIE_49_best], 0.05);
    for (const i of [0, 1]) expect(errors.bie[i]).toBeLessThan(Math.min(errors.float[i], errors.ils[i]));
  });
});
