import { ConstrainedJob } from '../constrained/job.js';
import { checkRegion, hasConstraints } from '../constrained/region.js';
import { checkOptions, type Settings } from '../problem/options.js';
import { checkLattice, checkModel, targetOf } from '../problem/statement.js';
import type { Matrix, Problem, Solution, SolveOptions } from '../types.js';
import { Budget } from './budget.js';
import { goalOf } from './goal.js';
import { Job } from './job.js';
import { ReducedLattice } from './lattice.js';

export type Work = Job | ConstrainedJob;

/** Checks a problem, and sets up the work of solving it. */
export function startWork(problem: Problem, settings: Settings, budget: Budget): Work {
  const statement = checkModel(problem);
  const target = targetOf(statement, problem);
  const goal = goalOf(settings, statement.size);
  const region = hasConstraints(problem) ? checkRegion(problem, statement.size) : undefined;
  if (region) return new ConstrainedJob({ statement, target }, region, settings, goal, budget);
  return new Job(new ReducedLattice(statement, settings), target, goal, budget);
}

/**
 * Finds the integer vectors of least squared norm.
 *
 * @throws IntlsqError for bad input, or a problem that cannot be settled.
 */
export function solve(problem: Problem, options?: SolveOptions): Solution {
  const settings = checkOptions(options);
  return startWork(problem, settings, new Budget(settings)).run();
}

/**
 * Finds the shortest nonzero vectors of a lattice, as coefficients of its basis.
 * Of each pair ±x it returns the one whose first nonzero entry is positive.
 */
export function shortestVector(lattice: { basis: Matrix } | { gram: Matrix }, options?: SolveOptions): Solution {
  const settings = checkOptions(options);
  const statement = checkLattice(lattice, ['basis', 'gram']);
  const goal = goalOf(settings, statement.size, true);
  const budget = new Budget(settings);
  const origin = new Float64Array(statement.matrix.rows);
  return new Job(new ReducedLattice(statement, settings), origin, goal, budget).run();
}
