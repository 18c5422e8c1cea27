// A method in plain doubles, as its paper ran it. `reduce` and `solve` turn to exact arithmetic on a matrix that is
// nearly singular, which is right for a user, but would hide the very errors and times that a study is to measure.
import { kernel, useClock } from '../engine/kernel.js';
import { loadReduced } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { checkOptions } from '../problem/options.js';
import { checkModel } from '../problem/statement.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';
import { readOutcome } from '../reduce/outcome.js';
import { backwardError, scaledInput } from '../reduce/products.js';
import { Budget } from '../solve/budget.js';
import { goalOf } from '../solve/goal.js';
import { ReducedLattice } from '../solve/lattice.js';
import { Search } from '../solve/search.js';
import type { CovarianceProblem, MethodOptions, Model } from '../types.js';
import { timed } from './measure.js';

/** The time of a reduction, with its factorisation, and with no search and no transform. */
export function reductionTime(model: Model, method: ReductionName, options: MethodOptions = {}): number {
  const statement = checkModel(model);
  useClock(new Budget({}));
  return timed(() => loadReduced(statement, METHODS[method], options)).ms;
}

/** The flops of a reduction, whether or not rounding has ruined it. */
export function reductionFlops(model: Model, method: ReductionName, options: MethodOptions): number {
  useClock(new Budget({}));
  loadReduced(checkModel(model), METHODS[method], options);
  return kernel.flops();
}

/** Undefined if doubles cannot factor the matrix, or the transform has passed 2⁵³. */
export function reducePlainly(
  model: Model,
  method: ReductionName,
): { flops: number; error: number; ms: number } | undefined {
  const statement = checkModel(model);
  try {
    const ms = reductionTime(model, method);
    const outcome = readOutcome(statement.size, METHODS[method]);
    return outcome && { flops: outcome.stats.flops, error: backwardError(scaledInput(statement), outcome), ms };
  } catch (error) {
    if (error instanceof IntlsqError && error.code === 'NOT_POSITIVE_DEFINITE') return undefined;
    throw error;
  }
}

/** The search that follows a sound reduction. Nothing proves that rounding has not moved its `best` point. */
export function searchPlainly(
  problem: CovarianceProblem,
  reduction: ReductionName,
  maxNodes: number,
): { nodes: number; finished: boolean; ms: number; best: number[] | undefined } {
  const settings = checkOptions({ reduction, maxNodes });
  const statement = checkModel(problem);
  const lattice = new ReducedLattice(statement, settings);
  const { value, ms } = timed(() => {
    const search = new Search(lattice, problem.float, goalOf(settings, statement.size), new Budget(settings));
    // Even where rounding makes `solve` give up on doubles, this search goes ahead.
    search.state = 'running';
    while (search.state === 'running') search.step();
    return search;
  });
  return { nodes: value.budget.nodes, finished: !value.budget.spent, ms, best: value.found()?.points[0] };
}
