import { readFileSync } from 'node:fs';
import { solve } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { GNSS_SETS, readCorpus, readCorpusLines, withoutCorpus } from '../support/corpus.js';
import { attempt, expectNear } from '../support/expect.js';

test("Al Borno's four worked examples", () => {
  const problems = readFileSync('examples/al-borno.jsonl', 'utf8').trim().split('\n').map(JSON.parse);
  expect(problems.map((problem) => solve(problem).candidates[0])).toEqual([
    [2, 18],
    [14, 2],
    [27, 64, 42],
    [28, 10, 5],
  ]);
});

describe.skipIf(withoutCorpus)('the corpus', () => {
  test.each(GNSS_SETS)('%s', (set) => {
    for (const problem of readCorpusLines(`gnss/${set}.jsonl`)) {
      const solution = solve(problem, { candidates: 2 });
      expect(solution.status).toBe('optimal');
      expect(solution.candidates, problem.id).toEqual(problem.expected.candidates);
      expectNear(solution.squaredNorms, problem.expected.squaredNorms, 1e-5);
    }
  });

  test("RTKLIB's unit cases", () => {
    for (const { a, Q, candidates, sqnorms } of JSON.parse(readCorpus('public/rtklib-unit-cases.json')).cases) {
      const solution = solve({ float: a, covariance: Q }, { candidates: 2 });
      expect(solution.candidates).toEqual(candidates);
      expectNear(solution.squaredNorms, sqnorms, 0, 1e-4);
    }
  });

  test.each([1, 2])('the hard cases, with %i candidates', (candidates) => {
    for (const problem of readCorpusLines('hard-cases.jsonl')) {
      const { error, best, squaredNorm } = problem.expected;
      const result = attempt(() => solve(problem, { candidates }));
      expect(result.code, `${problem.id}: ${result.message}`).toBe(error);
      if (error) continue;
      expect(result.status, problem.id).toBe('optimal');
      if (best) expect(result.candidates[0], problem.id).toEqual(best);
      expectNear(result.squaredNorms[0], squaredNorm, 1e-5);
    }
  });
});
