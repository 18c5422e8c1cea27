// `auto`'s decision, each time that a search outlasts its patience: carry on, or reduce harder and start again?
import { kernel } from '../engine/kernel.js';
import type { Budget } from './budget.js';
import type { Goal } from './goal.js';
import type { ReducedLattice } from './lattice.js';

/** Below this many nodes, times n², a search is over before deep insertions would have paid. */
const LONG_SEARCH = 50;

/** Carrying one point over to a new pass costs about this many nodes. */
const CARRYING_COST = 200;

/** Starting again throws away the nodes so far, so the prediction must be this many times more. */
const RESTART_FACTOR = 4;

/** A prediction can be far too high, so reduction begins with this much (times n³, up to a fifth of a second)… */
const FIRST_ALLOWANCE = 30;
const MOST_FIRST_ALLOWANCE = 2e7;

/** …and after that gets this many times what the search has really spent. */
const ALLOWANCE_FACTOR = 2;

export class Escalation {
  /** The radius that the search had reached. */
  radius = Infinity;
  /** The nodes that the exact pass may take before the next decision. */
  patience = 0;
  private readonly lattice: ReducedLattice;
  private readonly goal: Goal;
  private readonly budget: Budget;
  /** The radius that predictions assume. */
  private likelyRadius = Infinity;
  private predicted = 0;
  /** The ladder's cost at which this round of reduction must end. */
  private costLimit = 0;

  constructor(lattice: ReducedLattice, goal: Goal, budget: Budget) {
    this.lattice = lattice;
    this.goal = goal;
    this.budget = budget;
  }

  /** About what the next reduction would cost, and what it takes to write down the points wanted. */
  static firstPatience({ statement: { size }, lightlyReduced }: ReducedLattice, { count }: Goal): number {
    const points = count < Infinity ? count * size + Math.max(count - 2, 0) * CARRYING_COST : 0;
    return (lightlyReduced ? 1 : 6) * size * size + points + 64;
  }

  /** Whether the search ahead is long enough for a pruned pass to pay. */
  get isLong(): boolean {
    return this.predicted > LONG_SEARCH * this.lattice.statement.size ** 2;
  }

  /** Returns whether to reduce further, by `step`, given that the present pass has taken `nodes`. */
  begin(radius: number, nodes: number): boolean {
    const { lattice, budget } = this;
    this.radius = radius;
    this.patience = RESTART_FACTOR * nodes;
    this.costLimit = 0;
    if (lattice.lightlyReduced) return true;

    const { ladder, statement } = lattice;
    this.likelyRadius = ladder.likelyRadius(radius, this.goal.count);
    this.predicted = kernel.predictedNodes(this.likelyRadius);
    // A search that has already passed its prediction is likely to go on as long again, and more.
    if (this.predicted < nodes) this.predicted = RESTART_FACTOR * nodes;
    if (ladder.atTop) this.patience = Infinity;
    if (ladder.atTop || !this.isLong || this.predicted < RESTART_FACTOR * nodes || !ladder.pays(this.predicted))
      return false;
    const first = Math.min(FIRST_ALLOWANCE * statement.size ** 3, MOST_FIRST_ALLOWANCE);
    this.costLimit = ladder.cost + budget.allow(Math.max(first, ALLOWANCE_FACTOR * budget.nodes));
    return true;
  }

  /** Takes one step of reduction. Returns whether another should follow. */
  step(): boolean {
    const { lattice } = this;
    if (lattice.lightlyReduced) {
      lattice.finishLll();
      return false;
    }
    const { ladder } = lattice;
    lattice.method = ladder.climb(this.likelyRadius, this.costLimit - ladder.cost);
    this.predicted = kernel.predictedNodes(this.likelyRadius);
    const wanted = !ladder.atTop && ladder.pays(this.predicted);
    // Where only the allowance stops the climb, the search must show that it deserves more.
    this.patience = Math.max(this.patience, wanted ? ladder.cost : 16 * this.predicted);
    return wanted && ladder.cost < this.costLimit && !this.budget.exhausted();
  }
}
