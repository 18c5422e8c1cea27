import { type Found, mergeFound, readFound } from '../engine/found.js';
import { Outcome } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { loadTarget } from '../engine/load.js';
import type { Vector } from '../types.js';
import type { Budget } from './budget.js';
import { CONTENDERS, type Goal, mostPoints, tooManyPoints } from './goal.js';
import type { ReducedLattice } from './lattice.js';

/** A few milliseconds. Between slices come the clock, progress, and V8's move to optimised code. */
export const SLICE_NODES = 1 << 18;

/** With rounding at more than this share of the lattice's smallest step, a search in doubles is not worth starting. */
const HOPELESS_DOUBT = 1e-2;

const ALL_POINTS = 2 ** 31 - 1;

export type SearchState = 'running' | 'finished' | 'crowded' | 'imprecise';

/** One search in doubles, in resumable slices. `finished` includes a search that the budget ended. */
export class Search {
  readonly lattice: ReducedLattice;
  readonly target: Vector;
  readonly goal: Goal;
  readonly budget: Budget;
  state: SearchState = 'running';
  /** How far rounding may be off, as a share of the lattice's smallest step. */
  doubt = Infinity;
  /** Nodes by depth, summed over every tree, if they were asked for. */
  nodesPerLevel: number[] | undefined = undefined;
  /** What earlier trees found, in case the budget ends before the present one finds it again. */
  private earlier: Found | undefined = undefined;
  private escalateAt = Infinity;

  constructor(lattice: ReducedLattice, target: Vector, goal: Goal, budget: Budget) {
    this.lattice = lattice;
    this.target = target;
    this.goal = goal;
    this.budget = budget;
    const { search } = lattice.settings;
    if (!this.begin()) {
      this.state = 'imprecise';
    } else if (search === 'babai' || search === 'rounding') {
      kernel.approximate(search === 'rounding');
      this.state = 'finished';
    } else {
      this.start(Infinity);
    }
  }

  /** Searches one slice, or reduces harder. */
  step(): void {
    const { budget } = this;
    const patience = this.escalateAt - budget.nodes;
    if (patience <= 0) {
      this.escalate();
      return;
    }
    const limit = budget.allow(Math.min(patience, SLICE_NODES));
    const pohst = this.lattice.settings.search === 'pohst';
    const outcome: Outcome = pohst ? kernel.searchPohst(limit) : kernel.searchSchnorrEuchner(limit);
    budget.nodes += kernel.nodesVisited();
    if (outcome === Outcome.Paused && !budget.exhausted()) return;
    this.countLevels();
    if (outcome === Outcome.Crowded && this.goal.count === Infinity) throw tooManyPoints(this.lattice.statement.size);
    this.state = outcome === Outcome.Crowded ? 'crowded' : 'finished';
    // However small the budget, there is a point to show.
    if (outcome === Outcome.Paused) kernel.approximate(false);
  }

  /** The points so far, with any contenders. Undefined if the transform is too large to undo exactly. */
  found(): Found | undefined {
    const { size, realDesign } = this.lattice.statement;
    const found = readFound(kernel.collect(), size, realDesign ? realDesign.columns : 0);
    if (found === undefined || (this.state === 'finished' && !this.budget.spent)) return found;
    return mergeFound(this.earlier ? [this.earlier, found] : [found], kernel.slackAt);
  }

  private begin(): boolean {
    const { statement, factored } = this.lattice;
    if (!factored || !loadTarget(statement, this.target)) return false;
    const { count, within, quantum, symmetric } = this.goal;
    const all = count === Infinity;
    const room = all ? mostPoints(statement.size) + 1 : count + CONTENDERS;
    this.doubt = kernel.beginSearch(all ? ALL_POINTS : count, room, within, quantum, symmetric);
    return true;
  }

  private start(radius: number): void {
    this.escalateAt = this.budget.nodes + this.lattice.patience;
    if (!(this.doubt < HOPELESS_DOUBT)) {
      this.state = 'imprecise';
    } else if (this.lattice.settings.search === 'pohst') {
      // Pohst needs a radius to start from: that of the first points a Schnorr-Euchner descent meets.
      if (kernel.searchRadius() === Infinity)
        kernel.searchSchnorrEuchner(this.lattice.statement.size + this.goal.count);
      kernel.restartSearch(Math.min(radius, kernel.searchRadius()));
    } else if (radius < Infinity) {
      kernel.restartSearch(radius);
    }
  }

  private escalate(): void {
    const radius = kernel.searchRadius();
    this.earlier = this.found() ?? this.earlier;
    this.countLevels();
    this.lattice.escalate();
    this.begin();
    this.start(radius);
  }

  private countLevels(): void {
    if (!this.lattice.settings.nodesPerLevel) return;
    const before = this.nodesPerLevel;
    const length = this.lattice.statement.size;
    this.nodesPerLevel = Array.from({ length }, (_, depth) => (before?.[depth] ?? 0) + kernel.nodesAtDepth(depth));
  }
}
