import { quality, REDUCTION_NAMES, reduce, solve } from 'intlsq';
import { alBornoProblem, compare, randomStream } from 'intlsq/study';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectNear, expectRefusal } from '../support/expect.js';

const problemsOf = (size) => [1, 2, 3].map((seed) => alBornoProblem(randomStream(seed), { case: 7, size }));
const rowOf = ({ rows }, method) => rows.find((row) => row.method === method);

test('runs every method, and reports what solve, reduce and quality give', () => {
  const problems = problemsOf(8);
  const steps = [];
  const { tables, timings } = compare(problems, { candidates: 2, onProgress: (step) => steps.push(step) });
  expect(tables.methods.rows.map(({ method }) => method)).toEqual(['auto', ...REDUCTION_NAMES]);
  for (const method of ['none', 'lll', 'lambda', 'seysen']) {
    const row = rowOf(tables.methods, method);
    const nodes = problems.map((problem) => solve(problem, { reduction: method, candidates: 2 }).stats.nodes);
    const conditions = problems.map(
      ({ covariance }) => quality({ covariance: reduce({ covariance }, { method }).reduced }).conditionNumber,
    );
    expect(row).toMatchObject({ solved: 3, nodes: nodes[0] + nodes[1] + nodes[2] });
    expectNear(row.conditionNumber, Math.cbrt(conditions[0] * conditions[1] * conditions[2]), 1e-4);
  }
  const times = timings.times.rows.map(({ ms }) => ms);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  const total = 3 * tables.methods.rows.length;
  expect(steps.map(({ done }) => done)).toEqual(Array.from({ length: total }, (_, i) => i + 1));
  expect(steps.at(-1).total).toBe(total);
});

test('counts a run that passes its budget, and does not recommend its method', () => {
  const { tables, timings, recommendation } = compare(problemsOf(24), { methods: ['none'], maxNodes: 20_000 });
  expect(rowOf(tables.methods, 'auto')).toMatchObject({ solved: 3, overBudget: 0 });
  expect(rowOf(tables.methods, 'none').overBudget).toBeGreaterThan(0);
  expect(timings.times.rows.at(-1).method).toBe('none');
  expect(recommendation.method).toBe('auto');
});

test('says so when no method finishes', () => {
  expect(compare(problemsOf(24), { methods: ['lll'], maxNodes: 1 }).recommendation.reason).toMatch(
    /No method finished/,
  );
});

test('lists a bad problem, and compares the rest', () => {
  const bad = {
    id: 'flat',
    float: [0, 0],
    covariance: [
      [1, 2],
      [2, 1],
    ],
  };
  const { tables } = compare([bad, ...problemsOf(4)], { methods: ['lll'] });
  expect(tables.errors.rows).toMatchObject([{ id: 'flat', code: 'NOT_POSITIVE_DEFINITE' }]);
  expect(rowOf(tables.methods, 'lll').solved).toBe(3);
  expectRefusal(() => compare([bad]), 'NOT_POSITIVE_DEFINITE', /no problem could be compared; flat/);
});

test('refuses bad arguments', () => {
  expectRefusal(() => compare([]), 'SHAPE', /no problems/);
  expectRefusal(() => compare(problemsOf(4)[0]), 'SHAPE', /array/);
  expectRefusal(() => compare(problemsOf(4), { methods: ['lambada'] }), 'BAD_OPTION', /did you mean "lambda"/);
  expectRefusal(() => compare(problemsOf(4), { maxNode: 5 }), 'BAD_OPTION', /maxNodes/);
});

test('a stall in the first run of auto does not count against it', () => {
  // On this clock a run takes a few ticks, but for the first to read the floats.
  let [now, stall] = [0, 500];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
  const problem = {
    covariance: [[1]],
    get float() {
      [now, stall] = [now + stall, 0];
      return [0.3];
    },
  };
  expect(rowOf(compare([problem], { methods: ['lll'] }).timings.times, 'auto').ms).toBeLessThan(20);
});
