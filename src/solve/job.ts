// From a search in doubles to an answer that can be promised: a fast filter, then a careful fallback.
import { type Found, mergeFound, noneFound, pick } from '../engine/found.js';
import { Form } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { requireFullRank } from '../engine/load.js';
import { readFactors } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { OutOfTime } from '../exact/arithmetic.js';
import { independentBlocks } from '../exact/blocks.js';
import { solveCarefully } from '../exact/careful.js';
import { rankExactly } from '../exact/rank.js';
import { requireSoundTarget } from '../problem/diagnose.js';
import { METHODS } from '../reduce/methods.js';
import type { Solution, Vector } from '../types.js';
import type { Budget } from './budget.js';
import { type Goal, mostPoints, tooManyPoints } from './goal.js';
import { INACCURATE_DOUBT, type ReducedLattice } from './lattice.js';
import { Search } from './search.js';
import { finish, type Steps } from './steps.js';

/** Above this dimension, exact arithmetic costs too much to spend on better digits alone. */
export const LARGEST_POLISHED = 200;

/** After this many nodes it pays to ask whether the problem falls into independent parts. */
const SPLIT_NODES = 1 << 21;

/** One call's work on an unconstrained problem that the kernel has reduced. */
export class Job {
  readonly search: Search;
  /** Called before the kernel is put to other use, which ends the life of the reduced lattice there. */
  onLeave: (() => void) | undefined = undefined;
  /** Whether the careful path has put the kernel to other use. */
  neededCare = false;
  private swaps = 0;

  constructor(lattice: ReducedLattice, target: Vector, goal: Goal, budget: Budget) {
    this.search = new Search(lattice, target, goal, budget);
  }

  /** The least objective so far. */
  get bestSquaredNorm(): number {
    return this.search.least;
  }

  run(): Solution {
    return this.quickly() ?? finish(this.steps());
  }

  /** The answer, if one slice of search settles it beyond doubt: the usual case. */
  quickly(): Solution | undefined {
    const { search } = this;
    if (search.state === 'running') search.step();
    if (search.state !== 'finished' || !(search.doubt < INACCURATE_DOUBT)) return undefined;
    const found = search.found();
    this.swaps = kernel.swaps();
    return found && found.close.length === 0 ? this.answer(found) : undefined;
  }

  /** The answer, if a search of moderate length settles it beyond doubt. */
  plainly(): Solution | undefined {
    const { search } = this;
    while (search.state === 'running' && search.budget.nodes < SPLIT_NODES) search.step();
    return this.quickly();
  }

  *steps(): Steps<Solution> {
    const { search } = this;
    const { budget } = search;
    let splits: boolean | undefined;
    while (search.state === 'running' && !splits) {
      search.step();
      if (search.state !== 'running') break;
      if (budget.nodes > SPLIT_NODES) splits ??= this.fallsApart();
      yield;
    }
    this.swaps = search.lattice.factored ? kernel.swaps() : 0;
    const found = search.state === 'imprecise' ? undefined : search.found();
    try {
      if (found && search.state === 'finished') return this.answer(this.settle(found));
      const careful = yield* this.carefully();
      // The careful path starts afresh, so a limit may end it short of the points already found.
      return this.answer(found && budget.spent ? mergeFound([found, careful], () => 0) : careful);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      budget.spent = true;
      return this.answer(found ?? noneFound());
    }
  }

  /** Orders near ties, and corrects doubtful norms, in exact arithmetic. */
  private settle(found: Found): Found {
    const { lattice, target, goal, budget, doubt } = this.search;
    const inaccurate = !(doubt < INACCURATE_DOUBT) && lattice.statement.size <= LARGEST_POLISHED;
    if (!inaccurate && (found.close.length === 0 || budget.spent)) return found;
    const slack = inaccurate ? Infinity : kernel.slackAt(found.norms[found.norms.length - 1]);
    return rankExactly(lattice.statement, target, found, goal, slack, budget);
  }

  private *carefully(): Steps<Found> {
    const { lattice, target, goal, budget, state } = this.search;
    requireSoundTarget(lattice.statement, target);
    if (state !== 'crowded' && METHODS[lattice.method].unstable) {
      const cause = `rounding has ruined the factors: ${lattice.method} is unstable by design`;
      throw new IntlsqError('PRECISION', `${cause}; use the default reduction`);
    }
    this.neededCare = true;
    this.onLeave?.();
    if (state === 'imprecise' && lattice.statement.form === Form.Design) requireFullRank(lattice.statement);
    return yield* solveCarefully(lattice.statement, target, goal, lattice.settings, budget);
  }

  /** Independent parts multiply each other's trees, so they are far better solved one by one. */
  private fallsApart(): boolean {
    const { statement, settings } = this.search.lattice;
    if (settings.reduction !== 'auto') return false;
    const { columns } = readFactors(statement.size);
    const blocks = independentBlocks(statement.size, (i, j) => columns[j][i] !== 0);
    return blocks.length > 1 && blocks.every((block) => block.length <= LARGEST_POLISHED);
  }

  private answer(all: Found): Solution {
    const { lattice, goal, budget, nodesPerLevel } = this.search;
    const { size } = lattice.statement;
    const { search } = lattice.settings;
    const count = all.points.length;
    if (goal.count === Infinity && count > mostPoints(size)) throw tooManyPoints(size);
    const found = count > goal.count ? pick(all, [...Array(goal.count).keys()]) : all;
    const proved = count === 0 ? 'infeasible' : 'optimal';
    const solution: Solution = {
      status: search === 'babai' || search === 'rounding' ? 'approximate' : budget.spent ? 'budget' : proved,
      candidates: found.points,
      squaredNorms: found.norms,
      stats: { nodes: budget.nodes, swaps: this.swaps, reduction: lattice.method },
    };
    if (found.reals) solution.real = found.reals;
    if (lattice.settings.nodesPerLevel) solution.stats.nodesPerLevel = nodesPerLevel ?? Array(size).fill(0);
    return solution;
  }
}
