import { LIMITS, prepare, shortestVector, solve } from 'intlsq';
import { expect, test } from 'vitest';
import { objectiveOf } from '../support/brute-force.js';
import { expectNear, expectRefusal } from '../support/expect.js';
import { FORMS, identity, seeded } from '../support/random.js';

const float = [0.3, 0.4];
const covariance = identity(2);
const design = [...identity(2), [1, 1]];
const observations = [1, 2, 3];
const withEntry = (rows, i, j, value) => rows.with(i, rows[i].with(j, value));

test.each([
  [null, 'SHAPE', /must be an object/],
  [{}, 'SHAPE', /no covariance, weight or design/],
  [{ covariance }, 'SHAPE', /float is missing/],
  [{ float: [1, 2, 3], covariance }, 'SHAPE', /float has 3 entries.*2×2 covariance/],
  [{ float: [], covariance: [] }, 'SHAPE', /empty/],
  [{ float, covariance: design }, 'SHAPE', /3×2.*square/],
  [{ float, covariance: [[1, 0], [0]] }, 'SHAPE', /covariance\[1\] has 1/],
  [{ float, covariance: [1, 1] }, 'SHAPE', /array of rows/],
  [{ float: [[1], [2]], covariance }, 'SHAPE', /float\[0\] is an array/],
  [{ float, covariance: { rows: 2, columns: 2, data: new Float64Array(3) } }, 'SHAPE', /3 entries/],
  [{ float, covariance, weight: covariance }, 'SHAPE', /both/],
  [{ float, design, observations }, 'SHAPE', /both/],
  [{ design, observations, weight: [1, 1] }, 'SHAPE', /weight has 2/],
  [{ design, observations, realDesign: [[1]] }, 'SHAPE', /realDesign is 1×1/],
  [{ float: [0, Number.NaN], covariance }, 'NOT_FINITE', /float\[1\] is NaN/],
  [{ float: [0, '1'], covariance }, 'NOT_FINITE', /float\[1\] is the text "1"/],
  [{ float, covariance: withEntry(covariance, 1, 0, null) }, 'NOT_FINITE', /covariance\[1\]\[0\] is null/],
  [{ float, covariance: withEntry(covariance, 1, 1, Infinity) }, 'NOT_FINITE', /covariance\[1\]\[1\]/],
  [{ float: [0], weight: [[Infinity]] }, 'NOT_FINITE', /weight\[0\]\[0\]/],
  [{ design: withEntry(design, 2, 1, Number.NaN), observations }, 'NOT_FINITE', /design\[2\]\[1\]/],
  [{ design, observations: [1, 2, Number.NaN] }, 'NOT_FINITE', /observations\[2\]/],
  [{ design: [[1], [0]], observations: [1, Infinity] }, 'NOT_FINITE', /observations\[1\]/],
  [{ design, observations, covariance: [1, 1, Number.NaN] }, 'NOT_FINITE', /covariance\[2\]/],
  [{ float, covariance: withEntry(covariance, 0, 1, 0.1) }, 'NOT_SYMMETRIC', /covariance\[0\]\[1\] is 0.1/],
  [{ design, observations, weight: withEntry(identity(3), 2, 1, 0.5) }, 'NOT_SYMMETRIC', /weight\[2\]\[1\]/],
  [{ float, covariance: withEntry(covariance, 1, 1, -1) }, 'NOT_POSITIVE_DEFINITE', /covariance\[1\]\[1\] is -1/],
  [{ float, weight: covariance.map((row) => row.map((entry) => 2 - entry)) }, 'NOT_POSITIVE_DEFINITE', /\[0\]\[1\]/],
  [{ design, observations, weight: [1, 0, 1] }, 'NOT_POSITIVE_DEFINITE', /weight\[1\]/],
  [{ design: [[1, 2]], observations: [1] }, 'RANK_DEFICIENT', /fewer rows/],
  [{ design: design.map(([a]) => [a, 0]), observations }, 'RANK_DEFICIENT', /column 1/],
  [{ float, covarience: covariance }, 'BAD_OPTION', /"covarience".*"covariance"/],
  [{ float, covariance, Lower: 0 }, 'BAD_OPTION', /"lower"/],
  [{ float, covariance: Array(LIMITS.dimension + 1).fill(Array(LIMITS.dimension + 1)) }, 'TOO_LARGE', /limits/],
])('bad problem %#: $1', (problem, code, message) => {
  expectRefusal(() => solve(problem), code, message);
  expect(solve({ float, covariance, id: 1, height: 2, expected: {} }).candidates).toEqual([[0, 0]]);
});

test.each([
  [{ candidate: 2 }, /"candidate".*"candidates"/],
  [{ candidates: 0 }, /whole number/],
  [{ candidates: 1.5 }, /whole number/],
  [{ reduction: 'partial_lll' }, /"partial-lll"/],
  [{ search: 'guess' }, /schnorr-euchner/],
  [{ delta: 0.25 }, /delta/],
  [{ within: -1 }, /within/],
  [{ timeoutMs: Number.NaN }, /timeoutMs/],
  [2, /must be an object/],
])('bad options %j', (options, message) => {
  expectRefusal(() => solve({ float, covariance }, options), 'BAD_OPTION', message);
});

test('too many points are refused', () => {
  expectRefusal(() => solve({ float, covariance }, { candidates: 1e9 }), 'TOO_LARGE');
  expectRefusal(() => solve({ float, covariance }, { within: 1e12 }), 'TOO_LARGE');
});

test('prepare and shortestVector check their input, and a prepared problem survives a bad target', () => {
  expectRefusal(() => prepare({ covariance: [[0]] }), 'NOT_POSITIVE_DEFINITE');
  expectRefusal(() => shortestVector({ covariance }), 'SHAPE');
  const prepared = prepare({ covariance });
  expectRefusal(() => prepared.solve([1]), 'SHAPE');
  expectRefusal(() => prepared.solve([1, Number.NaN]), 'NOT_FINITE');
  expect(prepared.solve([1.2, -0.2]).candidates).toEqual([[1, 0]]);
});

test.each([{ maxNodes: 0 }, { maxNodes: 5000 }, { maxNodes: 300_000 }, { timeoutMs: 20 }])(
  'a search ended by %j keeps its best points',
  (limit) => {
    const problem = FORMS.design(seeded(4), 90);
    const { status, candidates, squaredNorms, stats } = solve(problem, {
      ...limit,
      candidates: 2,
      nodesPerLevel: true,
    });
    expect(status).toBe('budget');
    expect(candidates.length).toBeGreaterThan(0);
    expectNear(squaredNorms, candidates.map(objectiveOf(problem).value));
    expect(stats.nodes).toBe(limit.maxNodes ?? stats.nodes);
    expect(stats.nodesPerLevel.reduce((sum, nodes) => sum + nodes)).toBe(stats.nodes);
  },
);
