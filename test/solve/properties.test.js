import fc from 'fast-check';
import { prepare, shortestVector, solve } from 'intlsq';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { bruteForce, objectiveOf } from '../support/brute-force.js';
import { expectNear } from '../support/expect.js';
import { FORMS, flat, gramOf, seeded } from '../support/random.js';

/** Runs `check` on seeded problems of 1 to 4 unknowns, asking for 1 to 5 candidates. */
function forProblems(make, check, numRuns = 60) {
  const [sizes, counts] = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 5 })];
  const property = fc.property(fc.nat(), sizes, counts, (seed, n, candidates) => {
    const random = seeded(seed);
    check(make(random, n), { candidates }, random);
  });
  fc.assert(property, { seed: 1, numRuns });
}

const times = (rows, factor) => rows.map((row) => (Array.isArray(row) ? times(row, factor) : row * factor));

describe.each(Object.entries(FORMS))('%s', (_, make) => {
  test.each(['schnorr-euchner', 'pohst'])('%s agrees with brute force', (search) => {
    forProblems(make, (problem, options) => {
      const solution = solve(problem, { ...options, search });
      const { value, real } = objectiveOf(problem);
      const best = bruteForce(problem, value(solution.candidates.at(-1)));
      expect(solution.status).toBe('optimal');
      expect(solution.candidates).toHaveLength(options.candidates);
      expect(solution.candidates).toEqual(best.map(({ x }) => x));
      expectNear(solution.squaredNorms, solution.candidates.map(value), 1e-8, 1e-10);
      if (problem.realDesign) expectNear(solution.real, solution.candidates.map(real), 1e-8, 1e-8);
    });
  });

  test('within returns every point inside, the boundary included', () => {
    forProblems(make, (problem, options) => {
      const { candidates, squaredNorms } = solve(problem, { candidates: 8 * options.candidates });
      const within = squaredNorms.at(-1);
      expect(solve(problem, { within }).candidates).toEqual(bruteForce(problem, within).map(({ x }) => x));
      expect(solve(problem, { within, ...options }).candidates).toEqual(candidates.slice(0, options.candidates));
      expect(solve(problem, { within: 0.99 * squaredNorms[0] })).toMatchObject({
        status: 'infeasible',
        candidates: [],
      });
    });
  });

  test('scaling changes nothing', () => {
    forProblems(make, (problem, options, random) => {
      const factor = 10 ** random.integer(-120, 120);
      const keys = problem.design ? ['design', 'observations'] : [problem.weight ? 'weight' : 'covariance'];
      const scaled = { ...problem, ...Object.fromEntries(keys.map((key) => [key, times(problem[key], factor)])) };
      expect(solve(scaled, options).candidates).toEqual(solve(problem, options).candidates);
    });
  });

  test('permuting the unknowns permutes the answer', () => {
    forProblems(make, (problem, options, random) => {
      const { candidates } = solve(problem, options);
      const order = random.permutation(candidates[0].length);
      const permute = (entries) => order.map((i) => entries[i]);
      const key = problem.weight ? 'weight' : 'covariance';
      const permuted = problem.design
        ? { ...problem, design: problem.design.map(permute) }
        : { float: permute(problem.float), [key]: permute(problem[key]).map(permute) };
      expect(solve(permuted, options).candidates).toEqual(candidates.map(permute));
    });
  });

  test('an integer shift shifts the answer', () => {
    forProblems(make, (problem, options, random) => {
      const { candidates } = solve(problem, options);
      const shift = candidates[0].map(() => random.integer(-1e5, 1e5));
      const { design, target } = objectiveOf(problem);
      const moved = design.mmul(Matrix.columnVector(shift)).add(Matrix.columnVector(target)).to1DArray();
      const shifted = { ...problem, [problem.design ? 'observations' : 'float']: moved };
      expect(solve(shifted, options).candidates).toEqual(candidates.map((x) => x.map((entry, i) => entry + shift[i])));
    });
  });

  test('prepared problems answer as solve does, in any interleaving', () => {
    const random = seeded(5);
    const models = [3, 9, 14].map((n) => {
      const { float, observations, ...model } = make(random, n);
      const key = float ? 'float' : 'observations';
      return { model, key, length: (float ?? observations).length, prepared: prepare(model, { candidates: 3 }) };
    });
    for (let round = 0; round < 40; round++) {
      const { model, key, length, prepared } = models[random.integer(0, 2)];
      const targets = random.matrix(2, length, () => 30 * random.normal());
      const solutions = targets.map((target) => prepared.solve(target));
      targets.forEach((target, i) => {
        const cold = solve({ ...model, [key]: target }, { candidates: 3 });
        expect(solutions[i].candidates).toEqual(cold.candidates);
        expectNear(solutions[i].squaredNorms, cold.squaredNorms, 1e-7);
      });
    }
  });
});

test.each(['schnorr-euchner', 'pohst'])('shortestVector by %s agrees with brute force', (search) => {
  forProblems(FORMS.design, ({ design }, options) => {
    const solution = shortestVector({ basis: design }, { ...options, search });
    const all = bruteForce({ design, observations: design.map(() => 0) }, solution.squaredNorms.at(-1));
    expect(solution.candidates).toEqual(all.map(({ x }) => x).filter((x) => x.find(Boolean) > 0));
    expect(shortestVector({ gram: gramOf(design) }, options).candidates).toEqual(solution.candidates);
  });
});

test('rounding and Babai without reduction follow their definitions', () => {
  forProblems(FORMS.covariance, (problem) => {
    const rounded = solve(problem, { reduction: 'none', search: 'rounding' });
    expect(rounded).toMatchObject({ status: 'approximate', candidates: [problem.float.map((x) => Math.round(x) + 0)] });

    // Bootstrapping: round the last float, and condition the others on it.
    let { float, covariance } = problem;
    const fixed = [];
    for (let k = float.length - 1; k >= 0; k--) {
      fixed[k] = Math.round(float[k]) + 0;
      const gain = covariance[k].map((entry) => entry / covariance[k][k]);
      float = float.map((entry, i) => entry - gain[i] * (float[k] - fixed[k]));
      covariance = covariance.map((row, i) => row.map((entry, j) => entry - gain[i] * covariance[k][j]));
    }
    const babai = solve(problem, { reduction: 'none', search: 'babai' });
    expect(babai.candidates).toEqual([fixed]);
    expectNear(babai.squaredNorms, objectiveOf(problem).value(fixed), 1e-8);
  });
});

test('every kind of matrix gives the same answer, and is left unchanged', () => {
  const problem = FORMS.covariance(seeded(2), 20);
  const before = structuredClone(problem);
  const expected = solve(problem);
  const { float, covariance } = problem;
  for (const given of [flat(covariance), new Matrix(covariance), covariance.map((row) => Float64Array.from(row))]) {
    expect(solve({ float: Float64Array.from(float), covariance: given })).toEqual(expected);
  }
  expect(problem).toEqual(before);
});

test('a prepared problem keeps its own copy', () => {
  const covariance = [[1]];
  const prepared = prepare({ covariance }, { candidates: 2 });
  covariance[0][0] = 100;
  expect(prepared.solve([0.5]).squaredNorms).toEqual([0.25, 0.25]);
  expect(prepared.solve([-0.25])).toMatchObject({ candidates: [[0], [-1]], squaredNorms: [0.0625, 0.5625] });
});
