import { quality, reduce } from 'intlsq';
import { randomStream, runStudy, STUDY_NAMES, xieProblem, xu2012Basis } from 'intlsq/study';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectNear, expectRefusal } from '../support/expect.js';

/** The samples to take, and the claims that fail or stay open at full size. Every other must point the right way. */
const STUDIES = {
  'xu-2012': { samples: 100, unmet: ['quickInLowDimensions'] },
  'xu-2013': { samples: 50, unmet: [] },
  'al-borno-reduction': { samples: 2, unmet: ['partialMoreStableCase3'] },
  'al-borno-ellipsoid': {
    samples: 2,
    unmet: ['thousandfoldAt2', 'thousandfoldAt4', 'thousandfoldAt10', 'babaiAtLowNoise'],
  },
  // Instability on type 1 is too rare for a small run. It has a test of its own.
  'xie-2011': { samples: 4, unmet: ['effectiveUnstable'] },
  'deng-2018': { samples: 10, unmet: [] },
  predictors: { samples: 6, unmet: ['conditionPredicts'] },
  mimo: { samples: 60, unmet: [] },
};

/** Reads a claim's test: `> 50`, `< 1` or `0.8 to 1.25`. */
function passes(test, value) {
  const [first, second, third] = test.split(' ');
  if (second === 'to') return value > Number(first) && value < Number(third);
  return first === '>' ? value > Number(second) : value < Number(second);
}

describe.each(STUDY_NAMES)('%s', (name) => {
  const { samples, unmet } = STUDIES[name];
  let result;
  beforeAll(() => {
    result = runStudy(name, { samples });
  }, 120_000);

  test('points the way of each claim that reproduces', () => {
    const claims = result.tables.claims.rows.filter(({ key }) => !unmet.includes(key));
    expect(claims.length).toBeGreaterThan(0);
    expect(claims.filter(({ test, ours }) => ours === null || !passes(test, ours))).toEqual([]);
  });

  test('says that a claim reproduces just when its whole interval passes', () => {
    for (const { key, test, low, high, verdict } of result.tables.claims.rows) {
      expect(verdict === 'reproduces', key).toBe(low !== null && passes(test, low) && passes(test, high));
    }
  });

  test('is plain JSON, and plots only columns that it has', () => {
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    for (const { table, x, y, colour, panel } of result.plots) {
      const { columns } = result.tables[table] ?? result.timings[table];
      expect(Object.keys(columns)).toEqual(expect.arrayContaining([x, y, colour, panel].filter(Boolean)));
    }
  });
});

test('effective LLL is unstable on a Gaussian matrix of the full run, where partial LLL is not', () => {
  const basis = xieProblem(randomStream(1, 'xie-2011', 1, 37, 164), { type: 1, size: 37 }).design;
  expect(reduce({ basis }, { method: 'effective-lll' }).backwardError).toBeGreaterThan(1e-8);
  expect(reduce({ basis }, { method: 'partial-lll' }).backwardError).toBeLessThan(1e-14);
});

test('a figure is what reduce and quality give on the same bases, with the interval of Wilson', () => {
  const samples = 40;
  const conditionAfter = (basis, options) => quality({ basis: reduce({ basis }, options).reduced }).conditionNumber;
  let wins = 0;
  for (let i = 0; i < samples; i++) {
    const { basis } = xu2012Basis(randomStream(3, 'xu-2012', 1, i), { experiment: 1 });
    const cholesky = conditionAfter(basis, { method: 'parallel-cholesky', sorting: 'asce' });
    if (cholesky < 0.999999 * conditionAfter(basis, { method: 'lll' })) wins++;
  }
  const { rows } = runStudy('xu-2012', { samples, seed: 3 }).tables.figures;
  const { paper, ours, low, high } = rows.find(({ figure }) => figure === 'ASCE against LLL: better (%)');
  expect([paper, ours]).toEqual([54.21, (100 * wins) / samples]);
  // At either end, the share seen lies 1.96 standard deviations away.
  const deviations = [low, high].map((end) => (ours - end) / Math.sqrt((end * (100 - end)) / samples));
  expectNear(deviations, [1.96, -1.96], 1e-3);
});

test('the seed decides the tables, and progress counts every sample', () => {
  const steps = [];
  const tablesOf = (seed) => runStudy('xu-2013', { samples: 2, seed, onProgress: (step) => steps.push(step) }).tables;
  const first = tablesOf(1);
  expect(steps).toEqual([1, 2, 3, 4].map((done) => ({ done, total: 4 })));
  expect(tablesOf(2)).not.toEqual(first);
  expect(tablesOf(1)).toEqual(first);
});

test.for([
  ['predictor', {}, /did you mean "predictors"/],
  ['mimo', { samples: 1.5 }, /samples/],
  ['mimo', { samples: 1e9 }, /samples/],
  ['mimo', { seed: 0.5 }, /seed/],
  ['mimo', { samples: 5, full: true }, /not both/],
  ['mimo', { sample: 5 }, /samples/],
])('%s with %j is refused', ([name, options, cause]) => {
  expectRefusal(() => runStudy(name, options), 'BAD_OPTION', cause);
});
