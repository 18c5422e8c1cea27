// Every method as the reduction of `solve`, and the searches on fplll's own examples.

import { IntlsqError, REDUCTION_NAMES, shortestVector, solve } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { transpose } from '../support/arrays.js';
import { GNSS_SETS, readCorpus, readCorpusLines, withoutCorpus } from '../support/corpus.js';
import { attempt, expectNear } from '../support/expect.js';
import { FORMS, seeded } from '../support/random.js';
import { ORDERINGS, UNSTABLE } from './conditions.js';

test.each(REDUCTION_NAMES)('%s finds the optimum of auto in every form of problem', (reduction) => {
  for (const [form, draw] of Object.entries(FORMS)) {
    for (const n of [1, 2, 5, 9]) {
      const problem = draw(seeded(n), n);
      const [found, wanted] = [reduction, 'auto'].map((name) => solve(problem, { reduction: name, candidates: 2 }));
      expect(found, form).toMatchObject({ status: 'optimal', candidates: wanted.candidates, stats: { reduction } });
      expectNear(found.squaredNorms, wanted.squaredNorms, 1e-7);
    }
  }
});

describe.skipIf(withoutCorpus)('the real GNSS sets', () => {
  test.each(GNSS_SETS)('%s: every method finds the known best two, or says that it cannot', (set) => {
    const problems = readCorpusLines(`gnss/${set}.jsonl`);
    for (const reduction of REDUCTION_NAMES) {
      const ordering = ORDERINGS.includes(reduction);
      const options = { reduction, candidates: 2, maxNodes: ordering ? 2e5 : undefined };
      // An ordering spends its whole budget on most of them, and an unstable method is soon shown up.
      const stride = ordering || UNSTABLE.includes(reduction) ? 5 : 1;
      for (const problem of problems.filter((_, i) => i % stride === 0)) {
        const result = attempt(() => solve(problem, options));
        if (result instanceof IntlsqError)
          expect([UNSTABLE.includes(reduction), result.code]).toEqual([true, 'PRECISION']);
        else if (result.status === 'budget') expect(ordering).toBe(true);
        else expect(result.candidates.join(), `${reduction} on ${problem.id}`).toBe(problem.expected.candidates.join());
      }
    }
  });
});

describe.skipIf(withoutCorpus)('fplll’s examples', () => {
  const rowsOf = (name) =>
    readCorpus(`public/fplll/example_${name}`)
      .match(/\[[^[\]]+\]/g)
      .map((row) => row.match(/-?\d+/g).map(Number));
  const basisOf = (name) => transpose(rowsOf(name));
  const squaredLength = (vector) => vector.reduce((sum, entry) => sum + entry * entry, 0);

  test.each([
    ['', 8590],
    ['2', 0],
    ['3', 7632],
    ['4', 31880],
    ['5', 0],
  ])('closest vector %s is at %i', (suffix, distance) => {
    const problem = { design: basisOf(`cvp_in_lattice${suffix}`), observations: rowsOf(`cvp_in_target${suffix}`)[0] };
    expect(solve(problem)).toMatchObject({ status: 'optimal', squaredNorms: [distance] });
  });

  test('the shortest vector has the known length', () => {
    const { status, squaredNorms } = shortestVector({ basis: basisOf('svp_in') });
    expect([status, squaredNorms]).toEqual(['optimal', [squaredLength(rowsOf('svp_out')[0])]]);
  });

  test('196,561 points of the Leech lattice lie within 32.5', () => {
    const design = basisOf('list_cvp_in_lattice');
    const { status, candidates, squaredNorms } = solve({ design, observations: design.map(() => 0) }, { within: 32.5 });
    expect([status, new Set(candidates.map(String)).size]).toEqual(['optimal', 196_561]);
    expect(squaredNorms.filter((norm) => norm === 32)).toHaveLength(196_560);
  });
});
