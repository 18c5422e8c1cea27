import { prepare, REDUCTION_NAMES, solve } from 'intlsq';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { times } from '../support/arrays.js';
import { bruteForce, objectiveOf } from '../support/brute-force.js';
import { expectNear } from '../support/expect.js';
import { FORMS, gramOf, seeded } from '../support/random.js';
import { expectBest, isFeasible, rankFeasible } from './support.js';

const ORDERINGS = REDUCTION_NAMES.filter((name) => ['none', 'sorted-qr', 'v-blast', 'chang-han'].includes(name));
const DESIGNS = Object.keys(FORMS).filter((form) => form !== 'covariance' && form !== 'weight');
const ROUNDS = Number(process.env.INTLSQ_ROUNDS ?? 30);

const oneOf = (random, choices) => choices[random.integer(0, choices.length - 1)];

/** Near the unconstrained solution or far from it, with pinned entries and fractional bounds. */
function drawBox(random, problem) {
  const near = random.uniform() < 0.5;
  const lower = solve(problem).candidates[0].map((entry) => (near ? entry : 0) + random.integer(-3, 1));
  const upper = lower.map((least) => least + random.integer(0, 3));
  return {
    lower: lower.map((least) => least - oneOf(random, [0, 0.4])),
    upper: upper.map((most) => most + oneOf(random, [0, 0.9])),
  };
}

/** Through an integer point, which is then exactly on the boundary. */
const drawRadius = (random, { design }) =>
  Math.hypot(
    ...times(
      design,
      design[0].map(() => random.integer(-2, 2)),
    ),
  );

function rankEllipsoid(problem) {
  const covariance = inverse(new Matrix(gramOf(problem.design)));
  const reach = covariance.diag().map((variance) => problem.radius * Math.sqrt(variance) + 1e-6);
  if (reach.reduce((product, entry) => product * (2 * entry + 1), 1) > 2e4) return undefined;
  return rankFeasible(
    problem,
    reach.map((entry) => -entry),
    reach,
  );
}

function expectEveryWay(random, problem, ranked, reductions) {
  const candidates = random.integer(1, 5);
  expectBest(problem, solve(problem, { candidates }), ranked, candidates);
  const options = {
    candidates,
    reduction: oneOf(random, reductions),
    bound: oneOf(random, ['relaxation', 'none']),
    search: oneOf(random, ['schnorr-euchner', 'pohst']),
  };
  expectBest(problem, solve(problem, options), ranked, candidates);

  const { float, observations, ...model } = problem;
  expectBest(problem, prepare(model, { candidates }).solve(float ?? observations), ranked, candidates);
  if (ranked.length > 4 && ranked[4].norm > ranked[3].norm * (1 + 1e-6) + 1e-6) {
    const within = (ranked[3].norm + ranked[4].norm) / 2;
    expectBest(problem, solve(problem, { within }), ranked, 4);
    expectBest(problem, solve(problem, { ...options, within }), ranked, Math.min(4, candidates));
  }
  for (const search of ['babai', 'rounding']) {
    const solution = solve(problem, { search });
    expect(solution.candidates).toHaveLength(Math.min(ranked.length, 1));
    if (ranked.length === 0) continue;
    expect(solution.status).toBe('approximate');
    expect(isFeasible(problem, solution.candidates[0])).toBe(true);
    expectNear(solution.squaredNorms, [objectiveOf(problem).value(solution.candidates[0])], 1e-8, 1e-9);
  }
}

describe('agrees with brute force', () => {
  test.each(Object.keys(FORMS))('a box: %s', (form) => {
    const random = seeded(1);
    for (let round = 0; round < ROUNDS; round++) {
      const free = FORMS[form](random, random.integer(1, 6));
      const problem = { ...free, ...drawBox(random, free) };
      expectEveryWay(random, problem, rankFeasible(problem), ORDERINGS);
    }
  });

  test.each(Object.keys(FORMS))('one-sided and absent bounds: %s', (form) => {
    const random = seeded(2);
    for (let round = 0; round < ROUNDS; round++) {
      const free = FORMS[form](random, random.integer(1, 4));
      const [best] = solve(free).candidates;
      const lower = best.map((entry) => oneOf(random, [null, -Infinity, entry + random.integer(-1, 1)]));
      const upper = best.map((entry, i) => oneOf(random, [null, Infinity, Math.max(entry - 1, lower[i] ?? -Infinity)]));
      const problem = { ...free, lower, upper };
      // Any five feasible points bound the best five.
      const some = solve(problem, { candidates: 5 }).candidates;
      expect(some.every((x) => isFeasible(problem, x))).toBe(true);
      const bound = Math.max(...some.map(objectiveOf(free).value));
      const ranked = bruteForce(free, bound).filter(({ x }) => isFeasible(problem, x));
      expectEveryWay(random, problem, ranked, ORDERINGS);
    }
  });

  test.each(DESIGNS)('an ellipsoid: %s', (form) => {
    const random = seeded(3);
    for (let round = 0; round < ROUNDS; round++) {
      const free = FORMS[form](random, random.integer(1, 4));
      const problem = { ...free, radius: drawRadius(random, free) };
      const ranked = rankEllipsoid(problem);
      if (ranked) expectEveryWay(random, problem, ranked, REDUCTION_NAMES);
    }
  });

  test.each(DESIGNS)('a box and an ellipsoid: %s', (form) => {
    const random = seeded(4);
    for (let round = 0; round < ROUNDS; round++) {
      const free = FORMS[form](random, random.integer(1, 5));
      const problem = { ...free, ...drawBox(random, free), radius: drawRadius(random, free) };
      expectEveryWay(random, problem, rankFeasible(problem), ORDERINGS);
    }
  });

  const SHAPES = {
    square: (random, n) => random.matrix(n, n),
    wide: (random, n) => random.matrix(random.integer(1, n - 1), n),
    'a repeated column': (random, n) => random.matrix(n + 1, n - 1).map((row) => [...row, row[0]]),
    'a zero column': (random, n) => random.matrix(n + 1, n - 1).map((row) => [0, ...row]),
    'small whole numbers': (random, n) => random.matrix(random.integer(1, n + 1), n, () => random.integer(-1, 1)),
  };
  test.each(Object.keys(SHAPES))('a design with a finite box: %s', (shape) => {
    const random = seeded(5);
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const design = SHAPES[shape](random, random.integer(2, 5));
      const rows = design.length;
      const spread = oneOf(random, [1, 5, 1000]);
      const problem = {
        design,
        observations: random.vector(rows, () => Math.round(4 * spread * random.normal()) / 4),
        lower: -2,
        upper: design[0].map(() => random.integer(-2, 2)),
        ...oneOf(random, [
          {},
          { weight: random.vector(rows, () => random.integer(1, 9)) },
          { covariance: random.positiveDefinite(rows, 6) },
        ]),
        ...oneOf(random, [{}, { radius: drawRadius(random, { design }) }]),
        ...(rows > 2 && oneOf(random, [{}, { realDesign: random.matrix(rows, 1) }])),
      };
      expectEveryWay(random, problem, rankFeasible(problem), ORDERINGS);
    }
  });
});
