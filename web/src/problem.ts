// What the page needs to know of a problem's form.
import type { Problem } from 'intlsq';
import type { FloatSolution } from 'intlsq/gnss';
import type { Point } from './types.js';

export function isConstrained(problem: Problem): boolean {
  return ['lower', 'upper', 'radius'].some((key) => (Reflect.get(problem, key) ?? null) !== null);
}

/** Whether the estimators of `resolve` apply. */
export function isFloatSolution(problem: Problem): problem is Problem & FloatSolution {
  return 'float' in problem && 'covariance' in problem && !isConstrained(problem);
}

/** The same problem in two unknowns, with its float point moved. Observations move as the design says. */
export function moveFloat(problem: Problem, from: readonly number[], to: Point): Problem {
  if ('float' in problem) return { ...problem, float: to };
  const rows = problem.design as number[][];
  const shift = (row: number[]): number => row[0] * (to[0] - from[0]) + row[1] * (to[1] - from[1]);
  return { ...problem, observations: Array.from(problem.observations, (value, i) => value + shift(rows[i])) };
}
