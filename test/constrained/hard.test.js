// Ties, extreme numbers and long searches, through every entry point.

import { createTracker, prepare, solve, solveAsync } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { times } from '../support/arrays.js';
import { rankBox } from '../support/brute-force.js';
import { attempt, expectNear, expectRefusal } from '../support/expect.js';
import { FORMS, gramOf, identity, seeded } from '../support/random.js';
import { expectBest, farProblem, isFeasible, rankFeasible, thesisProblem } from './support.js';

/** Of numbers or of BigInts. */
const sum = (values) => values.reduce((total, value) => total + value);
const ROUNDS = Number(process.env.INTLSQ_ROUNDS ?? 30);

const scaled = (rows, factor) => rows.map((row) => row.map((entry) => entry * factor));

describe('node counts', () => {
  test('the thesis’s ellipsoid at n = 20, σ = 4 takes a mean of at most 10,000', () => {
    const solutions = Array.from({ length: 100 }, (_, seed) => solve(thesisProblem(seeded(seed), 20, 4)));
    expect(solutions.every(({ status }) => status === 'optimal')).toBe(true);
    expect(sum(solutions.map(({ stats }) => stats.nodes)) / 100).toBeLessThanOrEqual(10_000);
  });

  test('the published searches find the same points, in far more', () => {
    const problems = Array.from({ length: 10 }, (_, seed) => thesisProblem(seeded(seed), 10, 4));
    const run = (options) => problems.map((problem) => solve(problem, options));
    const [ours, ...published] = [
      {},
      ...['lll', 'constrained-lll'].map((reduction) => ({ reduction, bound: 'none' })),
    ].map(run);
    const nodes = (solutions) => sum(solutions.map(({ stats }) => stats.nodes));
    for (const theirs of published) {
      expect(theirs.map(({ candidates }) => candidates)).toEqual(ours.map(({ candidates }) => candidates));
      expect(nodes(theirs)).toBeGreaterThan(50 * nodes(ours));
    }
  });

  test.each([30, 15, 1])('a box at n = 30, with %i unknowns 10 widths outside, takes under a million', (outside) => {
    for (let seed = 0; seed < 20; seed++) {
      const solution = solve(farProblem(seeded(seed), 30, 10, outside), { maxNodes: 1e6 });
      expect(solution.status).toBe('optimal');
    }
  });

  test('a loose box does not cost correlated floats their reduction', () => {
    const random = seeded(1);
    const covariance = gramOf([...scaled(random.matrix(3, 30), 10), ...scaled(identity(30), 0.02)]);
    const problem = { float: random.vector(30), covariance };
    const boxed = solve({ ...problem, lower: -1000, upper: 1000 }, { candidates: 2 });
    const free = solve(problem, { candidates: 2 });
    expect(boxed.candidates).toEqual(free.candidates);
    expect(boxed.stats.nodes).toBeLessThan(2 * free.stats.nodes + 100_000);
  });
});

describe('solveAsync, prepare and createTracker', () => {
  test.each(Object.keys(FORMS))('agree with brute force, all at once: %s', async (form) => {
    const random = seeded(6);
    const tracker = createTracker({ candidates: 3 });
    const checks = Array.from({ length: 8 }, async (_, round) => {
      const free = FORMS[form](random, 4);
      const problem = { ...free, lower: -2, upper: 1, ...(free.design && round % 2 && { radius: 4 }) };
      const { float, observations, ...model } = problem;
      const prepared = prepare(model, { candidates: 3 });
      expect(tracker.solve(free)).toMatchObject({ candidates: solve(free, { candidates: 3 }).candidates });
      const ranked = rankFeasible(problem);
      expectBest(problem, await solveAsync(problem, { candidates: 3 }), ranked, 3);
      expectBest(problem, tracker.solve(problem), ranked, 3);
      expectBest(problem, prepared.solve(float ?? observations), ranked, 3);
    });
    await Promise.all(checks);
  });

  /** Wide, so that its search is long. */
  function longProblem(seed, rows, n) {
    const random = seeded(seed);
    return { design: random.matrix(rows, n), observations: random.vector(rows), lower: -3, upper: 3 };
  }

  test('long searches that take turns do not disturb each other', async () => {
    const problems = [longProblem(1, 6, 13), longProblem(2, 7, 14), { ...longProblem(3, 6, 13), radius: 2 }];
    const alone = problems.map((problem) => solve(problem, { candidates: 2 }));
    expect(Math.min(...alone.map(({ stats }) => stats.nodes))).toBeGreaterThan(5e5);
    expect(await Promise.all(problems.map((problem) => solveAsync(problem, { candidates: 2 })))).toEqual(alone);
  });

  test('an abort or a limit leaves a feasible point', async () => {
    const problem = longProblem(4, 20, 60);
    const controller = new AbortController();
    const aborted = await solveAsync(problem, { signal: controller.signal, onProgress: () => controller.abort() });
    for (const solution of [aborted, ...[{ maxNodes: 0 }, { timeoutMs: 5 }].map((limit) => solve(problem, limit))]) {
      expect(solution.status).toBe('budget');
      expect(isFeasible(problem, solution.candidates[0])).toBe(true);
    }
  });

  test('a limit that leaves Babai without a point is reported', () => {
    const random = seeded(1);
    const problem = { design: random.matrix(70, 70), observations: random.vector(70), lower: 1, upper: 9, radius: 30 };
    const solution = solve(problem, { search: 'babai', reduction: 'none', maxNodes: 1000 });
    expect(solution).toMatchObject({ status: 'budget', candidates: [] });
  });

  test('a constrained problem that is sent to a thread keeps its constraints', async () => {
    const problem = { ...farProblem(seeded(5), 40, 10), upper: Array(40).fill(3).fill(null, 38) };
    const options = { reduction: 'v-blast' };
    expect(await solveAsync(problem, options)).toEqual(solve(problem, options));
  });
});

describe('against exact brute force', () => {
  /** Whole numbers throughout, so that BigInt is the judge. `shift` moves the box and the target together. */
  function drawWhole(random, { entry, shift = 0, miss = 3 }) {
    const n = random.integer(1, 5);
    const design = random
      .matrix(random.integer(1, n + 2), n, () => 0)
      .map((row, i) => row.map((_, j) => entry(random, i, j)));
    const lower = random.vector(n, () => shift + random.integer(-2, 0));
    // Half way between two points, where ties abound.
    const middle = lower.map((least) => least + random.integer(0, 4) / 2);
    const observations = times(design, middle).map((image) => Math.round(image) + random.integer(-miss, miss));
    const problem = { design, observations, lower, upper: lower.map((least) => least + random.integer(0, 3)) };
    return random.uniform() < 0.5
      ? problem
      : { ...problem, radius: Math.hypot(...times(design, middle.map(Math.floor))) };
  }

  const exactNorm = ({ design }, target, x) =>
    sum(
      design.map((row, i) => (BigInt(target[i] ?? 0) - sum(row.map((entry, j) => BigInt(entry) * BigInt(x[j])))) ** 2n),
    );

  function expectExact(problem, solution, count, factor) {
    const value = (x) => exactNorm(problem, problem.observations, x);
    const inside = ({ x }) =>
      Math.sqrt(Number(exactNorm(problem, [], x))) <= (problem.radius ?? Infinity) * (1 + 1e-12);
    const feasible = rankBox(() => 0, problem.lower, problem.upper, inside).map(({ x }) => x);
    const norms = feasible
      .map(value)
      .sort((a, b) => Number(a - b))
      .slice(0, count);
    expect(solution.status, solution.message).toBe(norms.length > 0 ? 'optimal' : 'infeasible');
    expect(solution.candidates.map(value)).toEqual(norms);
    expect(feasible.map(String)).toEqual(expect.arrayContaining(solution.candidates.map(String)));
    expect(new Set(solution.candidates.map(String)).size).toBe(norms.length);
    expectNear(
      solution.squaredNorms.map((norm) => norm / factor / factor),
      norms.map(Number),
      1e-5,
      1e-9,
    );
  }

  const small = (random) => random.integer(-2, 2);
  const CASES = {
    ties: { entry: small, miss: 0 },
    'a box near 10⁹': { entry: small, shift: 1e9 },
    'a box near 10¹⁴': { entry: small, shift: 1e14 },
    'a target 10¹² away': { entry: small, miss: 1e12 },
    'columns of unlike sizes': { entry: (random, _, j) => small(random) * 1000 ** j },
    'rows of unlike sizes': { entry: (random, i) => small(random) * 100 ** i },
    'nearly parallel columns': { entry: (random) => 1e9 + small(random) },
  };
  test.each(Object.keys(CASES))('%s, at any scale', (name) => {
    const random = seeded(7);
    for (let round = 0; round < 3 * ROUNDS; round++) {
      const problem = drawWhole(random, CASES[name]);
      const factor = [1, 2 ** -400, 2 ** 400][round % 3];
      const given = {
        ...problem,
        design: scaled(problem.design, factor),
        observations: problem.observations.map((entry) => entry * factor),
        radius: problem.radius === undefined ? undefined : problem.radius * factor,
      };
      const candidates = random.integer(1, 5);
      expectExact(
        problem,
        attempt(() => solve(given, { candidates })),
        candidates,
        factor,
      );
    }
  });

  test.each(['weight', 'covariance'])('floats on a grid of quarters, with an ill-conditioned %s', (key) => {
    const random = seeded(8);
    for (let round = 0; round < 3 * ROUNDS; round++) {
      // A unimodular design, whose dual is whole too.
      const n = random.integer(2, 5);
      const [design, dual] = [identity(n), identity(n)];
      for (let step = random.integer(0, 8); step > 0; step--) {
        const [[i, j], multiplier] = [random.permutation(n), random.integer(-4, 4)];
        for (const row of design) row[j] += multiplier * row[i];
        for (const row of dual) row[i] -= multiplier * row[j];
      }
      const lower = random.vector(n, () => random.integer(-2, 0));
      const box = { lower, upper: lower.map((least) => least + random.integer(0, 3)) };
      const float = random.vector(n, () => (random.integer(-8, 8) * [1, 1, 1001][round % 3]) / 4);
      const factor = [1, 2 ** -300, 2 ** 300][random.integer(0, 2)];
      const matrix =
        key === 'weight' ? scaled(gramOf(design), 16 * factor ** 2) : scaled(gramOf(dual), 1 / 16 / factor ** 2);
      const whole = { design: scaled(design, 4), observations: times(scaled(design, 4), float), ...box };
      expectExact(
        whole,
        attempt(() => solve({ float, [key]: matrix, ...box }, { candidates: 3 })),
        3,
        factor,
      );
    }
  });

  test('a million tied points', () => {
    const problem = { float: Array(20).fill(0.5), weight: identity(20), lower: 0, upper: 1 };
    expect(solve(problem, { candidates: 2 })).toMatchObject({ status: 'optimal', squaredNorms: [5, 5] });
  });
});

describe('edges', () => {
  const problem = { design: identity(2), observations: [9, 9] };

  test('a point on the boundary is inside, and one just past it is not', () => {
    expect(solve({ ...problem, radius: Math.sqrt(18) }).candidates).toEqual([[3, 3]]);
    expect(solve({ ...problem, radius: Math.sqrt(18) * (1 - 1e-11) }).squaredNorms).toEqual([85]);
    expect(solve({ ...problem, radius: 0 }, { candidates: 3 }).candidates).toEqual([[0, 0]]);
  });

  test.each([{ lower: 2, upper: 1 }, { lower: 0.2, upper: 0.8 }, { lower: Infinity }, { lower: 3, radius: 4 }])(
    '%o is infeasible',
    (region) => {
      expect(solve({ ...problem, ...region })).toMatchObject({
        status: 'infeasible',
        candidates: [],
        squaredNorms: [],
      });
    },
  );

  test.each([
    [{ lower: [0] }, {}, 'SHAPE', /lower has 1 entries/],
    [{ upper: [0, Number.NaN] }, {}, 'NOT_FINITE', /upper\[1\]/],
    [{ lower: '0' }, {}, 'NOT_FINITE', /lower/],
    [{ lower: 1e17 }, {}, 'OUT_OF_RANGE', /2\^53/],
    [{ radius: -1 }, {}, 'OUT_OF_RANGE', /radius/],
    [{ lower: 0 }, { reduction: 'lll' }, 'BAD_OPTION', /chang-han/],
    [
      {
        design: [
          [1, 1],
          [1, 1],
        ],
        lower: 0,
      },
      {},
      'RANK_DEFICIENT',
      /design/,
    ],
    [
      { design: undefined, observations: undefined, float: [0, 0], weight: identity(2), radius: 1 },
      {},
      'SHAPE',
      /radius/,
    ],
  ])('refuses %o with %o', (change, options, code, message) => {
    expectRefusal(() => solve({ ...problem, ...change }, options), code, message);
  });
});
