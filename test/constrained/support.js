import { expect } from 'vitest';
import { times } from '../support/arrays.js';
import { objectiveOf, rankBox } from '../support/brute-force.js';
import { expectNear } from '../support/expect.js';

const each = (bound, size, absent) =>
  Array.from({ length: size }, (_, i) => (Array.isArray(bound) ? bound[i] : bound) ?? absent);

export function isFeasible({ design, lower, upper, radius = Infinity }, x) {
  const [least, greatest] = [each(lower, x.length, -Infinity), each(upper, x.length, Infinity)];
  const inEllipsoid = radius === Infinity || Math.hypot(...times(design, x)) <= radius * (1 + 1e-12);
  return inEllipsoid && x.every((entry, i) => Number.isInteger(entry) && entry >= least[i] && entry <= greatest[i]);
}

/** Every feasible point between `from` and `to`, best first. */
export function rankFeasible(problem, from = problem.lower, to = problem.upper) {
  const { value, design } = objectiveOf(problem);
  const [lower, upper] = [each(from, design.columns).map(Math.ceil), each(to, design.columns).map(Math.floor)];
  return rankBox(value, lower, upper, ({ x }) => isFeasible(problem, x));
}

/** Ties may come in any order, so the points are judged by their own values. */
export function expectBest(problem, solution, ranked, count) {
  const { value, real } = objectiveOf(problem);
  const norms = ranked.slice(0, count).map(({ norm }) => norm);
  expect(solution.status).toBe(norms.length > 0 ? 'optimal' : 'infeasible');
  expectNear(solution.squaredNorms, norms, 1e-8, 1e-9);
  expectNear(solution.candidates.map(value), norms, 1e-10, 1e-10);
  expect(new Set(solution.candidates.map(String)).size).toBe(norms.length);
  expect(solution.candidates.every((x) => isFeasible(problem, x))).toBe(true);
  if (problem.realDesign) expectNear(solution.real, solution.candidates.map(real), 1e-7, 1e-7);
}

/** Al Borno 2011, section 5.3.1, with x in [−3, 3]. */
export function thesisProblem(random, n, sigma) {
  const design = random.matrix(n, n);
  const image = times(
    design,
    random.vector(n, () => random.integer(-3, 3)),
  );
  return { design, observations: image.map((entry) => entry + sigma * random.normal()), radius: Math.hypot(...image) };
}

/** Bounds 0 to 3, and a real-valued solution `widths` box widths outside in the first `outside` unknowns. */
export function farProblem(random, n, widths, outside = n) {
  const design = random.matrix(n, n);
  const float = random
    .vector(n, random.uniform)
    .map((u, i) => (i >= outside ? 3 * u : u < 0.5 ? -3 * widths : 3 + 3 * widths));
  return { design, observations: times(design, float), lower: 0, upper: 3 };
}
