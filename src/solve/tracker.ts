import { hasConstraints } from '../constrained/region.js';
import { Form } from '../engine/kernel.generated.js';
import { loadWarm, type Memento, stepsOf, takeMemento } from '../engine/memento.js';
import { checkOptions } from '../problem/options.js';
import { checkModel, targetOf } from '../problem/statement.js';
import type { Problem, Solution, SolveOptions } from '../types.js';
import { Budget } from './budget.js';
import { goalOf } from './goal.js';
import { Job } from './job.js';
import { ReducedLattice } from './lattice.js';
import { startWork } from './solve.js';

export interface Tracker {
  solve(problem: Problem): Solution;
}

/** Satellites at the edge of view come and go, so the last few constellations are all worth keeping. */
const CONSTELLATIONS = 12;

/** Every warm start adds steps to the list that the next must replay. Past this growth a cold start is cheaper. */
const LONGEST_LOG = 2;

interface Remembered {
  readonly memento: Memento;
  /** The steps that the last cold start took. */
  readonly coldSteps: number;
}

/**
 * Solves a stream of epochs, starting each reduction from an earlier one that suits the new matrix.
 * It remembers changes of basis and never answers: every result is the one that `solve` gives.
 */
export function createTracker(options?: SolveOptions): Tracker {
  const settings = checkOptions(options);
  // Only a proved answer is the same from any start.
  const mayWarm =
    settings.reduction === 'auto' && (settings.search === 'schnorr-euchner' || settings.search === 'pohst');
  /** Most recently used first. */
  const remembered: Remembered[] = [];

  function remember(coldSteps: number | undefined, size: number): void {
    const memento = takeMemento();
    if (!memento || (coldSteps !== undefined && stepsOf(memento) > LONGEST_LOG * coldSteps + size)) return;
    remembered.unshift({ memento, coldSteps: coldSteps ?? stepsOf(memento) });
    remembered.length = Math.min(remembered.length, CONSTELLATIONS);
  }

  return {
    solve(problem: Problem): Solution {
      const statement = checkModel(problem);
      const budget = new Budget(settings);
      if (!mayWarm || statement.form === Form.Design || hasConstraints(problem))
        return startWork(problem, settings, budget).run();
      const target = targetOf(statement, problem);
      const goal = goalOf(settings, statement.size);
      const index = loadWarm(statement, remembered);
      const job = new Job(new ReducedLattice(statement, settings, index >= 0), target, goal, budget);
      if (index < 0) {
        const solution = job.run();
        if (!job.neededCare) remember(undefined, statement.size);
        return solution;
      }

      const used = remembered[index];
      const solution = job.plainly();
      // A few swaps are cheaper to repeat at each epoch than to record.
      const current = solution !== undefined && 2 * solution.stats.swaps < statement.size;
      if (index > 0 || !current) {
        remembered.splice(index, 1);
        if (current) remembered.unshift(used);
        else if (solution) remember(used.coldSteps, statement.size);
      }
      // Ties and doubtful digits are left to the cold path, so that they fall the same way.
      return solution ?? startWork(problem, settings, budget).run();
    },
  };
}
