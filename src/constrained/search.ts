// One search that keeps to a region, from its plan to an answer that can be promised.
import { type Found, noneFound, pick, readFound } from '../engine/found.js';
import { Outcome, Walk } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { IntlsqError } from '../errors.js';
import { OutOfTime } from '../exact/arithmetic.js';
import { rankExactly } from '../exact/rank.js';
import { restate } from '../exact/restate.js';
import { SEARCH_NAMES, type Settings } from '../problem/options.js';
import type { Budget } from '../solve/budget.js';
import { ALL_POINTS, CONTENDERS, type Goal, mostPoints, tooManyPoints } from '../solve/goal.js';
import { LARGEST_POLISHED } from '../solve/job.js';
import { INACCURATE_DOUBT } from '../solve/lattice.js';
import type { Steps } from '../solve/steps.js';
import type { Solution, SolveStats } from '../types.js';
import type { Posed } from './augment.js';
import { methodName, plan } from './plan.js';
import { ellipsoidTest, isEmpty, keepWhere, pointsOf, type Region } from './region.js';

/** Nodes for a few milliseconds: each costs more than one of an unconstrained search. */
const CONSTRAINED_SLICE = 1 << 16;

/** The most points of a box that are worth ranking one by one in exact arithmetic: a second or two. */
const MOST_RANKED = 1 << 16;

/** What a call asks, apart from its region. */
export interface Task {
  readonly posed: Posed;
  readonly settings: Settings;
  readonly goal: Goal;
  readonly budget: Budget;
}

export class RegionSearch {
  /** The least objective so far. */
  least = Infinity;
  private readonly task: Task;
  private readonly region: Region;
  private readonly stats: SolveStats;
  /** How far rounding may be off, as a share of the lattice's smallest step. */
  private doubt = Infinity;
  /** What to show if time runs out in exact arithmetic. */
  private unsettled = noneFound();

  constructor(task: Task, region: Region) {
    this.task = task;
    this.region = region;
    this.stats = { nodes: 0, swaps: 0, reduction: methodName(task.settings, region) };
    if (task.settings.nodesPerLevel) this.stats.nodesPerLevel = region.lower.map(() => 0);
  }

  *steps(): Steps<Solution> {
    const { posed, settings, goal, budget } = this.task;
    let found: Found;
    try {
      found = isEmpty(this.region) ? noneFound() : yield* this.prove();
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      budget.spent = true;
      found = this.unsettled;
    }
    const approximate = SEARCH_NAMES.indexOf(settings.search) >= Walk.Babai && !isEmpty(this.region);
    const { points, norms, reals } = pick(found, [...found.points.keys()].slice(0, approximate ? 1 : goal.count));
    const proved = points.length > 0 ? 'optimal' : 'infeasible';
    // Babai and rounding need only one point, but may have to search for it.
    const cutShort = budget.spent && !(approximate && points.length > 0);
    const solution: Solution = {
      status: cutShort ? 'budget' : approximate ? 'approximate' : proved,
      candidates: points,
      squaredNorms: norms,
      stats: { ...this.stats, nodes: budget.nodes },
    };
    if (posed.statement.realDesign) solution.real = reals ?? [];
    return solution;
  }

  private *prove(): Steps<Found> {
    const { posed, goal, budget } = this.task;
    const { statement, target } = posed;
    const inEllipsoid = ellipsoidTest(statement, this.region, budget);
    // The kernel gives the ellipsoid the benefit of rounding. Points that only seem inside must not crowd out true ones.
    let spare = 0;
    let quantum = 0;
    for (;;) {
      const outcome = yield* this.search(goal.count + spare, quantum);
      const admitted =
        outcome === undefined
          ? undefined
          : readFound(kernel.collectConstrained(), statement.size, statement.realDesign?.columns ?? 0);
      if (!admitted) break;
      const slack = kernel.slackConstrained();
      const found = keepWhere(admitted, inEllipsoid);
      const outside = admitted.points.length - found.points.length;
      this.unsettled = found;
      if (outcome === Outcome.Crowded) {
        // In a lattice of whole numbers, norms that are close are equal, and one of each is enough.
        if (quantum > 0) break;
        const { objective } = restate(statement, target, budget);
        quantum = objective.arithmetic.toNumber(objective.quantum());
        if (!(quantum > 4 * slack)) break;
      } else if (outside > spare && goal.count < Infinity && !budget.spent) {
        spare = 2 * outside;
        if (spare > CONTENDERS) break;
      } else {
        const inaccurate = !(this.doubt < INACCURATE_DOUBT) && statement.size <= LARGEST_POLISHED;
        if (found.points.length === 0 || (!inaccurate && (found.close.length === 0 || budget.spent))) return found;
        return rankExactly(statement, target, found, goal, inaccurate ? Infinity : slack, budget);
      }
    }
    return this.rankEveryPoint(inEllipsoid);
  }

  /** The search in doubles. Returns how it ended, or undefined if doubles cannot start it. */
  private *search(count: number, quantum: number): Steps<Outcome | undefined> {
    const { posed, settings, goal, budget } = this.task;
    const { size } = posed.statement;
    const walk: Walk = SEARCH_NAMES.indexOf(settings.search);
    if (!plan(posed, this.region, settings)) return undefined;
    const all = count === Infinity;
    const room = all ? mostPoints(size) : count + CONTENDERS;
    this.doubt = kernel.beginSearch(all ? ALL_POINTS : count, room, Infinity, quantum, false);
    if (!(this.doubt < Infinity)) return undefined;
    kernel.beginConstrained(goal.within, walk);
    this.stats.swaps = kernel.swaps();

    let outcome: Outcome;
    for (;;) {
      outcome = kernel.searchConstrained(walk, budget.allow(CONSTRAINED_SLICE));
      budget.nodes += kernel.nodesVisited();
      this.least = kernel.leastConstrained();
      if (outcome !== Outcome.Paused || budget.exhausted()) break;
      yield;
    }
    const { nodesPerLevel } = this.stats;
    for (let depth = 0; nodesPerLevel && depth < size; depth++) nodesPerLevel[depth] += kernel.nodesAtDepth(depth);
    if (outcome === Outcome.Crowded && all) throw tooManyPoints(size);
    // Even the smallest budget should leave a point to show.
    if (outcome === Outcome.Paused && this.least === Infinity) {
      kernel.searchConstrained(Math.max(walk, Walk.Babai), CONSTRAINED_SLICE);
    }
    return outcome;
  }

  /** The last resort, for what doubles cannot settle. */
  private rankEveryPoint(inEllipsoid: (x: number[]) => boolean): Found {
    const { posed, goal, budget } = this.task;
    const points = pointsOf(this.region, MOST_RANKED)?.filter(inEllipsoid);
    if (!points) {
      const cause = 'thousands of points tie to within rounding, or the problem is too badly scaled for doubles';
      throw new IntlsqError('PRECISION', `${cause}; narrow the bounds, remove dependent unknowns, or rescale`);
    }
    const found: Found = { points, norms: points.map(() => 0), reals: points.map(() => []), close: [] };
    return rankExactly(posed.statement, posed.target, found, goal, Infinity, budget);
  }
}
