import { prepareConstrained } from '../constrained/prepare.js';
import { checkRegion, hasConstraints } from '../constrained/region.js';
import { kernel, useClock } from '../engine/kernel.js';
import { Residence } from '../engine/residence.js';
import { requireSoundEntries } from '../problem/diagnose.js';
import { checkOptions } from '../problem/options.js';
import { checkModel, checkTarget, copyStatement } from '../problem/statement.js';
import type { Model, Solution, SolveOptions, Vector } from '../types.js';
import { Budget } from './budget.js';
import { goalOf } from './goal.js';
import { Job } from './job.js';
import { ReducedLattice } from './lattice.js';

export interface PreparedModel {
  /** Solves for these floats, or these observations. Limits apply to each call. */
  solve(target: Vector): Solution;
}

/** Checks and reduces a problem once, to be solved for many targets. Later changes to its arrays have no effect. */
export function prepare(model: Model, options?: SolveOptions): PreparedModel {
  const settings = checkOptions(options);
  const given = checkModel(model);
  requireSoundEntries(given);
  const statement = copyStatement(given);
  const goal = goalOf(settings, statement.size);
  useClock(new Budget(settings));
  const region = hasConstraints(model) ? checkRegion(model, statement.size) : undefined;
  if (region) return prepareConstrained(statement, region, settings, goal);
  const lattice = new ReducedLattice(statement, settings);
  if (lattice.factored) {
    // The cost is shared among all the targets, so the cheapest reduction is not the best.
    lattice.finishLll();
    kernel.plant();
    kernel.compactTransform();
  }
  const residence = new Residence();
  residence.park();

  return {
    solve(input: Vector): Solution {
      const target = checkTarget(statement, input);
      let job: Job | undefined;
      const leave = (): void => {
        // A search that is dropped may be in a pruned pass, and the next must not inherit its tree.
        if (job?.search.state === 'running') kernel.plant();
        residence.park();
      };
      residence.resume();
      try {
        job = new Job(lattice, target, goal, new Budget(settings));
        job.onLeave = leave;
        return job.run();
      } finally {
        if (!job?.neededCare) leave();
      }
    },
  };
}
