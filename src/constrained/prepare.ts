import type { Settings } from '../problem/options.js';
import { checkTarget, type Statement } from '../problem/statement.js';
import { Budget } from '../solve/budget.js';
import type { Goal } from '../solve/goal.js';
import type { PreparedModel } from '../solve/prepare.js';
import type { Solution, Vector } from '../types.js';
import { ConstrainedJob } from './job.js';
import { chooseRidge, requireOrdering } from './plan.js';
import { isEmpty, type Region } from './region.js';

/** The order of the unknowns and the relaxation depend on the target, so only the checks are shared. */
export function prepareConstrained(
  statement: Statement,
  region: Region,
  settings: Settings,
  goal: Goal,
): PreparedModel {
  requireOrdering(settings, region);
  // Planning for any target finds what is wrong with the model.
  if (!isEmpty(region)) chooseRidge({ statement, target: new Float64Array(statement.matrix.rows) }, region);
  return {
    solve: (input: Vector): Solution => {
      const posed = { statement, target: checkTarget(statement, input) };
      return new ConstrainedJob(posed, region, settings, goal, new Budget(settings)).run();
    },
  };
}
