import { type Found, mergeFound, readFound } from '../engine/found.js';
import { Outcome } from '../engine/kernel.generated.js';
import { kernel, SLICE_NODES } from '../engine/kernel.js';
import { loadTarget } from '../engine/load.js';
import type { Vector } from '../types.js';
import type { Budget } from './budget.js';
import { Escalation } from './escalation.js';
import { ALL_POINTS, CONTENDERS, type Goal, mostPoints, tooManyPoints } from './goal.js';
import type { ReducedLattice } from './lattice.js';

/** With rounding at more than this share of the lattice's smallest step, a search in doubles is not worth starting. */
const HOPELESS_DOUBT = 1e-2;

/** A search that has lasted this long on one tree is likely to outlast the start of a thread. */
const SHARING_NODES = 1 << 22;

/** With this allowance a pruned pass takes about 1% of the exact one's nodes, and as a rule finds the same points. */
const PRUNING_ALLOWANCE = 0.2;

export type SearchState = 'running' | 'finished' | 'crowded' | 'imprecise';

/** What one thread made of its part of a search. */
export interface Share {
  readonly outcome: Outcome;
  readonly found: Found | undefined;
}

function withPositiveLead(x: number[]): number[] {
  return (x.find(Boolean) ?? 0) > 0 ? x : x.map((entry) => 0 - entry);
}

/** One search in doubles, in resumable slices. `finished` includes a search that the budget ended. */
export class Search {
  readonly lattice: ReducedLattice;
  readonly target: Vector;
  readonly goal: Goal;
  readonly budget: Budget;
  state: SearchState = 'running';
  /** How far rounding may be off, as a share of the lattice's smallest step. */
  doubt = Infinity;
  /** The least objective so far, as of the last pause. */
  least = Infinity;
  /** Nodes by depth, summed over every pass, if they were asked for. */
  nodesPerLevel: number[] | undefined = undefined;
  /** Only an exact pass proves anything. A pruned one finds it a good radius, on a basis that has been reduced further. */
  private phase: 'exact' | 'reducing' | 'pruned' = 'exact';
  /** The nodes of the present pass. */
  private nodes = 0;
  /** At this many, `auto` thinks again. */
  private patience = Infinity;
  private escalation: Escalation | undefined = undefined;
  /** What other passes found, in case the budget ends before the present one finds it again. */
  private elsewhere: Found[] | undefined = undefined;
  private shared = false;

  constructor(lattice: ReducedLattice, target: Vector, goal: Goal, budget: Budget) {
    this.lattice = lattice;
    this.target = target;
    this.goal = goal;
    this.budget = budget;
    const { search, reduction } = lattice.settings;
    if (!this.begin()) {
      this.state = 'imprecise';
    } else if (search === 'babai' || search === 'rounding') {
      kernel.approximate(search === 'rounding');
      this.state = 'finished';
    } else {
      if (reduction === 'auto') this.patience = Escalation.firstPatience(lattice, goal);
      this.startPass(Infinity);
    }
  }

  /** Searches one slice, or takes one step of a further reduction. */
  step(): void {
    if (this.phase === 'reducing') this.reduceFurther();
    else if (this.nodes < this.patience) this.searchSlice();
    else if (this.phase === 'pruned') this.endPruning();
    else this.thinkAgain();
  }

  /** The points so far, with any contenders. Undefined if the transform is too large to undo exactly. */
  found(): Found | undefined {
    const { size, realDesign } = this.lattice.statement;
    if (this.phase === 'reducing') return mergeFound(this.elsewhere ?? [], kernel.slackAt);
    const found = readFound(kernel.collect(), size, realDesign ? realDesign.columns : 0);
    // Passes on different bases may find x and −x, which must merge as one.
    if (found && this.goal.symmetric) found.points = found.points.map(withPositiveLead);
    if (found === undefined || (this.state === 'finished' && !this.budget.spent && !this.shared)) return found;
    return mergeFound([...(this.elsewhere ?? []), found], kernel.slackAt);
  }

  get isWorthSharing(): boolean {
    const { search, nodesPerLevel } = this.lattice.settings;
    const lasting = this.state === 'running' && this.phase === 'exact' && this.nodes >= SHARING_NODES;
    return (
      lasting &&
      this.patience > 4 * this.nodes &&
      search === 'schnorr-euchner' &&
      !nodesPerLevel &&
      !this.goal.symmetric
    );
  }

  /** Cuts the tree into about `wanted` subtrees or more, and returns their number. With none, the search starts again. */
  split(wanted: number): number {
    const radius = this.endPass();
    const count = kernel.splitTree(wanted);
    this.startPass(radius);
    return count;
  }

  /** Takes in what other searches of the same problem have found. */
  keep(found: readonly Found[]): void {
    this.elsewhere = [...(this.elsewhere ?? []), ...found];
  }

  /** Ends a search that was split, with what each thread made of it. */
  absorb(shares: readonly Share[]): void {
    const outcome = Math.max(...shares.map((share) => share.outcome));
    this.keep(shares.flatMap(({ found }) => found ?? []));
    this.shared = true;
    this.budget.spent ||= outcome === Outcome.Paused;
    this.end(outcome);
    if (shares.some(({ found }) => !found)) this.state = 'imprecise';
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

  private startPass(radius: number): void {
    this.nodes = 0;
    if (!(this.doubt < HOPELESS_DOUBT)) {
      this.state = 'imprecise';
    } else if (this.lattice.settings.search === 'pohst') {
      // Pohst needs a radius to start from: that of the first points a Schnorr-Euchner descent meets.
      if (this.goal.count < Infinity) kernel.searchSchnorrEuchner(this.lattice.statement.size + this.goal.count);
      kernel.restartSearch(Math.min(radius, kernel.searchRadius()));
    } else if (radius < Infinity || this.elsewhere) {
      kernel.restartSearch(radius);
    }
  }

  /** Keeps the points of a pass that will not be finished, and returns its radius. */
  private endPass(): number {
    const found = this.found();
    if (found) this.elsewhere = [found];
    this.countLevels();
    return kernel.searchRadius();
  }

  private searchSlice(): void {
    const { budget } = this;
    const limit = budget.allow(Math.min(Math.ceil(this.patience) - this.nodes, SLICE_NODES));
    const pohst = this.lattice.settings.search === 'pohst';
    const outcome: Outcome = pohst ? kernel.searchPohst(limit) : kernel.searchSchnorrEuchner(limit);
    const visited = kernel.nodesVisited();
    this.nodes += visited;
    budget.nodes += visited;
    if (outcome === Outcome.Paused && !budget.exhausted()) {
      this.least = Math.min(this.least, kernel.leastNorm());
    } else if (outcome === Outcome.Finished && this.phase === 'pruned') {
      this.endPruning();
    } else {
      this.countLevels();
      this.end(outcome);
    }
  }

  private end(outcome: Outcome): void {
    if (this.phase === 'pruned') kernel.prune(1);
    if (outcome === Outcome.Crowded && this.goal.count === Infinity) throw tooManyPoints(this.lattice.statement.size);
    this.state = outcome === Outcome.Crowded ? 'crowded' : 'finished';
    // However small the budget, there is a point to show.
    if (outcome === Outcome.Paused) kernel.approximate(false);
  }

  private thinkAgain(): void {
    this.escalation ??= new Escalation(this.lattice, this.goal, this.budget);
    if (this.escalation.begin(kernel.searchRadius(), this.nodes)) {
      this.endPass();
      this.phase = 'reducing';
    } else {
      this.patience = this.escalation.patience;
    }
  }

  private reduceFurther(): void {
    const escalation = this.escalation as Escalation;
    if (escalation.step()) return;
    kernel.plant();
    this.begin();
    const prunes = escalation.isLong && this.goal.count < Infinity && this.lattice.settings.search !== 'pohst';
    this.phase = prunes && this.doubt < HOPELESS_DOUBT ? 'pruned' : 'exact';
    this.patience = escalation.patience / (this.phase === 'pruned' ? 16 : 1);
    if (this.phase === 'pruned') kernel.prune(PRUNING_ALLOWANCE);
    this.startPass(escalation.radius);
  }

  private endPruning(): void {
    const radius = this.endPass();
    kernel.prune(1);
    this.phase = 'exact';
    this.patience = (this.escalation as Escalation).patience;
    this.startPass(radius);
  }

  private countLevels(): void {
    if (!this.lattice.settings.nodesPerLevel) return;
    const before = this.nodesPerLevel;
    const length = this.lattice.statement.size;
    this.nodesPerLevel = Array.from({ length }, (_, depth) => (before?.[depth] ?? 0) + kernel.nodesAtDepth(depth));
  }
}
