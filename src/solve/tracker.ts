import { hasConstraints } from '../constrained/region.js';
import { Form } from '../engine/kernel.generated.js';
import { loadWarm, type Memento, stepsOf, takeMemento } from '../engine/memento.js';
import { checkOptions, type Settings } from '../problem/options.js';
import { checkModel, targetOf } from '../problem/statement.js';
import type { Problem, Solution, SolveOptions } from '../types.js';
import { Budget } from './budget.js';
import { goalOf } from './goal.js';
import { Job } from './job.js';
import { ReducedLattice } from './lattice.js';
import { Ledger } from './ledger.js';
import { startWork } from './solve.js';

export interface Tracker {
  /** As `solve`, with the options of the tracker. Limits apply to each call. */
  solve(problem: Problem): Solution;
}

/** Satellites at the edge of view come and go, so the last few constellations are all worth keeping. */
const CONSTELLATIONS = 12;

/** Every warm start adds steps to the list that the next must replay. Past this growth a cold start is cheaper. */
const LONGEST_LOG = 2;

interface Remembered {
  readonly memento: Memento;
  /** What the last cold start took. */
  readonly cold: { readonly steps: number; readonly swaps: number };
}

class WarmSolver {
  readonly ledger = new Ledger();
  private readonly settings: Settings;
  /** Most recently used first. */
  private readonly remembered: Remembered[] = [];
  /** Whether the last cold reduction was long enough to record. Only then is the next one made to last. */
  private recording = false;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  solve(problem: Problem, budget: Budget): Solution {
    const { settings, remembered, ledger } = this;
    const statement = checkModel(problem);
    if (statement.form === Form.Design || hasConstraints(problem)) return startWork(problem, settings, budget).run();
    const { size } = statement;
    const target = targetOf(statement, problem);
    const goal = goalOf(settings, size);
    const index = loadWarm(statement, remembered);
    const start = index >= 0 ? 'warm' : this.recording ? 'cold' : undefined;
    const job = new Job(new ReducedLattice(statement, settings, start), target, goal, budget);
    if (index < 0) {
      const solution = job.run();
      const { swaps } = solution.stats;
      this.recording = !job.neededCare && Ledger.isWorthRecording(size, swaps);
      if (this.recording && start) this.remember(size, swaps);
      return solution;
    }

    const [used] = remembered.splice(index, 1);
    const solution = job.plainly();
    const swaps = solution?.stats.swaps ?? 2 * used.cold.swaps;
    ledger.creditWarmStart(size, stepsOf(used.memento), used.cold.swaps - swaps);
    if (solution === undefined) {
      // Ties and doubtful digits are left to the cold path, so that they fall the same way.
      const found = job.search.state === 'imprecise' ? undefined : job.search.found();
      const cold = new Job(new ReducedLattice(statement, settings), target, goal, budget);
      if (found) cold.search.keep([found]);
      return cold.run();
    }
    // A few swaps are cheaper to repeat at each epoch than to record.
    if (2 * swaps < size) remembered.unshift(used);
    else this.remember(size, swaps, used.cold);
    return solution;
  }

  /** Records the reduction that the kernel holds. */
  private remember(size: number, swaps: number, cold?: Remembered['cold']): void {
    const { remembered } = this;
    const memento = takeMemento();
    this.ledger.chargeRecording();
    if (!memento || (cold && stepsOf(memento) > LONGEST_LOG * cold.steps + size)) return;
    remembered.unshift({ memento, cold: cold ?? { steps: stepsOf(memento), swaps } });
    remembered.length = Math.min(remembered.length, CONSTELLATIONS);
  }
}

/**
 * Solves a stream of epochs, starting each reduction from an earlier one that suits the new matrix.
 * It remembers changes of basis and never answers: every result is the one that `solve` gives.
 */
export function createTracker(options?: SolveOptions): Tracker {
  const settings = checkOptions(options);
  const { reduction, search } = settings;
  // Only a proved answer is the same from any start.
  const mayWarm = reduction === 'auto' && (search === 'schnorr-euchner' || search === 'pohst');
  const warm = new WarmSolver(settings);
  return {
    solve(problem: Problem): Solution {
      const budget = new Budget(settings);
      return mayWarm && !warm.ledger.rests() ? warm.solve(problem, budget) : startWork(problem, settings, budget).run();
    },
  };
}
