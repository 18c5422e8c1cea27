import { prepare, shortestVector, solve, solveAsync } from 'intlsq';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { objectiveOf } from '../support/brute-force.js';
import { expectNear } from '../support/expect.js';
import { FORMS, gramOf, identity, seeded } from '../support/random.js';

const lattice = (n, seed = 1) => FORMS.design(seeded(seed), n, n);

/** Integer vectors that are zero modulo a prime under one random form: a lattice that LLL reduces poorly. */
function modular(n, seed) {
  const random = seeded(seed);
  const first = [1_000_000_007, ...random.vector(n - 1, () => random.integer(0, 1e9))];
  return { design: [first, ...identity(n).slice(1)], observations: random.vector(n, () => 3 * random.normal()) };
}

const plain = { reduction: 'partial-lll', delta: 0.99 };

function expectSame(solution, expected) {
  expect(solution.status).toBe('optimal');
  expect(solution.candidates).toEqual(expected.candidates);
  expectNear(solution.squaredNorms, expected.squaredNorms, 1e-6);
}

describe('auto, where it escalates', () => {
  test.each([1, 2, 3])('finds what a plain search finds, in every form (seed %i)', (seed) => {
    const problem = lattice(42, seed);
    const weight = gramOf(problem.design);
    const float = seeded(seed).vector(42);
    const covariance = inverse(new Matrix(weight)).to2DArray();
    for (const form of [problem, { float, weight }, { float, covariance }, modular(38, seed)]) {
      const solution = solve(form, { candidates: 3 });
      expect(solution.stats.reduction).toBe('bkz');
      expectSame(solution, solve(form, { candidates: 3, ...plain }));
    }
  });

  test('serves Pohst, within, shortest vectors and prepared problems', () => {
    const { design, observations } = modular(36, 4);
    const expected = solve({ design, observations }, { candidates: 5, ...plain });
    expectSame(solve({ design, observations }, { candidates: 5, search: 'pohst' }), expected);
    expectSame(solve({ design, observations }, { within: expected.squaredNorms[4] }), expected);
    const { design: basis } = lattice(52);
    expectSame(shortestVector({ basis }, { candidates: 4 }), shortestVector({ basis }, { candidates: 4, ...plain }));

    const prepared = prepare({ design }, { candidates: 5 });
    for (const target of [observations.toReversed(), observations.map((entry) => -entry)]) prepared.solve(target);
    expectSame(prepared.solve(observations), expected);
  });

  test('a limit never turns a pruned pass into a proof', () => {
    const problem = lattice(42);
    const { stats, candidates } = solve(problem);
    for (let maxNodes = 5000; maxNodes < stats.nodes / 2; maxNodes = Math.ceil(1.5 * maxNodes)) {
      const solution = solve(problem, { maxNodes });
      expect(solution.status).toBe('budget');
      expectNear(solution.squaredNorms, solution.candidates.map(objectiveOf(problem).value));
    }
    expect(solve(problem, { maxNodes: 2 * stats.nodes }).candidates).toEqual(candidates);
  });
});

test('a well-determined problem of 999 ambiguities', () => {
  const [{ float, covariance, truth }] = doubleDifferenceEpochs({ satellites: 334, frequencies: 3 });
  expect(solve({ float, covariance }, { candidates: 2 })).toMatchObject({
    status: 'optimal',
    candidates: { 0: truth },
  });
});

describe('solveAsync', () => {
  const hard = lattice(51, 3);

  test.each([1, 2, 3])('gives the answer of solve on %i threads', async (threads) => {
    const reports = [];
    const solution = await solveAsync(hard, { candidates: 3, threads, onProgress: (report) => reports.push(report) });
    expectSame(solution, solve(hard, { candidates: 3 }));
    expect(solution.stats.nodes).toBeGreaterThan(1e7);
    const norms = reports.map((report) => report.bestSquaredNorm);
    expect(norms).toEqual(norms.toSorted((a, b) => b - a));
    expect(norms.at(-1)).toBeLessThan(Infinity);
  });

  test('several at once, and plain solves between their turns, leave each other alone', async () => {
    const problems = [
      lattice(44, 5),
      { ...lattice(30, 6), lower: -2, upper: 2 },
      lattice(43, 7),
      FORMS.mixed(seeded(1), 5),
    ];
    const expected = problems.map((problem) => solve(problem));
    const between = [];
    const timer = setInterval(() => between.push(solve(problems[3])), 1);
    const solutions = await Promise.all(problems.map((problem) => solveAsync(problem)));
    clearInterval(timer);
    for (const [i, solution] of solutions.entries()) expectSame(solution, expected[i]);
    expect(between[0]).toEqual(expected[3]);
  });

  test.each([
    ['in turns', 90, { threads: 1 }],
    ['on threads', 90, { threads: 2, reduction: 'auto' }],
    ['in a worker', 90, { reduction: 'lll' }],
  ])('an abort keeps the best point: %s', async (_, n, options) => {
    const problem = lattice(n);
    const controller = new AbortController();
    const onProgress = ({ nodes }) => nodes > 2e7 && controller.abort();
    const solution = await solveAsync(problem, { ...options, signal: controller.signal, onProgress });
    expect(solution.status).toBe('budget');
    expectNear(solution.squaredNorms, solution.candidates.map(objectiveOf(problem).value));
    expect(solution.candidates).toHaveLength(1);
  });

  test('threads keep to maxNodes together', async () => {
    const { status, stats } = await solveAsync(lattice(64), { threads: 2, maxNodes: 3e7, reduction: 'lll' });
    expect(status).toBe('budget');
    expect(stats.nodes).toBeLessThanOrEqual(3e7);
    expect(stats.nodes).toBeGreaterThan(2.9e7);
  });

  test('bad input rejects with its code, from a worker too', async () => {
    await expect(solveAsync(hard, { threads: 0 })).rejects.toMatchObject({ code: 'BAD_OPTION' });
    await expect(solveAsync({ float: ['1'], covariance: [[1]] })).rejects.toThrow(/the text "1"/);
    const singular = { ...hard, design: hard.design.map((row) => row.with(0, row[1])) };
    await expect(solveAsync(singular, { reduction: 'lll' })).rejects.toMatchObject({ code: 'RANK_DEFICIENT' });
  });

  test('later changes to the input have no effect', async () => {
    const problem = lattice(44, 5);
    const expected = solve(problem);
    const pending = solveAsync(problem);
    problem.observations.fill(0);
    expectSame(await pending, expected);
  });
});

test('shortest vectors that a limit cuts short are distinct, whichever pass found them', () => {
  const basis = seeded(1).matrix(28, 28);
  for (let maxNodes = 5000; maxNodes < 60_000; maxNodes += 2500) {
    const { candidates } = shortestVector({ basis }, { candidates: 40, maxNodes });
    expect(new Set(candidates.map(String)).size).toBe(candidates.length);
  }
});

test('an abort keeps the best point of a problem that needs exact arithmetic', async () => {
  const random = seeded(1);
  const n = 64;
  const design = [...random.matrix(n, n).map((row) => [...row, 0]), [...Array(n).fill(0), 2 ** 60]];
  const observations = [...random.vector(n, () => 30 * random.normal()), 2 ** 58];
  const controller = new AbortController();
  const onProgress = ({ nodes }) => nodes > 1e6 && controller.abort();
  const options = { signal: controller.signal, onProgress, candidates: 8, threads: 1 };
  const { status, candidates } = await solveAsync({ design, observations }, options);
  expect([status, candidates.length]).toEqual(['budget', 8]);
});
