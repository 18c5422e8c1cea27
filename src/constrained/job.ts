// A box allows no reduction but an ordering, which may be ruinous where the unknowns are strongly correlated. Yet the
// best points of a looser problem are the answer whenever they meet the constraints. So under `auto` two searches take
// turns: one keeps to the whole region, and the other only to the constraints that it has seen broken.

import { readFloat } from '../engine/constraints.js';
import { Form } from '../engine/kernel.generated.js';
import { Residence } from '../engine/residence.js';
import { IntlsqError } from '../errors.js';
import type { Settings } from '../problem/options.js';
import type { Budget } from '../solve/budget.js';
import type { Goal } from '../solve/goal.js';
import { Job } from '../solve/job.js';
import { ReducedLattice } from '../solve/lattice.js';
import { finish, type Steps } from '../solve/steps.js';
import type { Solution } from '../types.js';
import type { Posed } from './augment.js';
import { requireOrdering } from './plan.js';
import { countBounded, ellipsoidTest, imageLength, inBox, isEmpty, type Region } from './region.js';
import { RegionSearch, type Task } from './search.js';

/** The looser search's nodes for each of the strict one's: while the constraints look idle, and once they bind. */
const HOPEFUL_SHARE = 8;
const DOUBTFUL_SHARE = 1 / 4;

/** The looser search's lead, in nodes. Floats are as a rule correlated, so there it always has one. */
const HEAD_START = 1 << 14;

/** Steps that keep their state in the kernel while others use it. */
class Runner {
  nodes = 0;
  done = false;
  solution: Solution | undefined = undefined;
  private readonly residence = new Residence();
  private readonly steps: Steps<Solution | undefined>;

  constructor(steps: Steps<Solution | undefined>) {
    this.steps = steps;
  }

  step(budget: Budget): void {
    const before = budget.nodes;
    this.residence.resume();
    const step = this.steps.next();
    this.nodes += budget.nodes - before;
    this.done = step.done === true;
    if (step.done) this.solution = step.value;
    else this.residence.park();
  }
}

/** One call's work on a constrained problem. */
export class ConstrainedJob {
  private readonly task: Task;
  private readonly region: Region;
  private readonly strict: RegionSearch;
  private hopeful = true;
  /** Why doubles could not settle the strict search. */
  private failure: IntlsqError | undefined = undefined;
  /** Every search that has ended. */
  private readonly ended: Solution[] = [];

  constructor(posed: Posed, region: Region, settings: Settings, goal: Goal, budget: Budget) {
    requireOrdering(settings, region);
    this.task = { posed, settings, goal, budget };
    this.region = region;
    this.strict = new RegionSearch(this.task, region);
  }

  /** The least objective so far of a point that meets the constraints. */
  get bestSquaredNorm(): number {
    return this.strict.least;
  }

  run(): Solution {
    return finish(this.steps());
  }

  /** Yields every few milliseconds. */
  *steps(): Steps<Solution> {
    const { posed, settings, budget } = this.task;
    if (settings.reduction !== 'auto' || settings.bound === 'none' || isEmpty(this.region)) {
      return yield* this.strict.steps();
    }
    const strict = new Runner(this.strictly());
    const loose = new Runner(this.loosely());
    while (!(strict.done && loose.done)) {
      const lead = this.hopeful || posed.statement.form !== Form.Design ? HEAD_START : -HEAD_START;
      const due = lead + strict.nodes * (this.hopeful ? HOPEFUL_SHARE : DOUBTFUL_SHARE);
      const runner = strict.done || (!loose.done && loose.nodes < due) ? loose : strict;
      runner.step(budget);
      if (runner.solution && runner.solution.status !== 'budget') {
        return this.finished(runner.solution, runner === loose ? strict : loose);
      }
      yield;
    }
    if (this.failure && !budget.spent) throw this.failure;
    return this.withStats(this.bestSoFar());
  }

  private *strictly(): Steps<Solution | undefined> {
    try {
      const solution = yield* this.strict.steps();
      this.ended.push(solution);
      return solution;
    } catch (error) {
      // The unconstrained solver has a careful path, and may yet succeed.
      if (!(error instanceof IntlsqError && error.code === 'PRECISION')) throw error;
      this.failure = error;
      return undefined;
    }
  }

  /** Solves with no constraint, then with those that the answer broke, and so on while they are few. */
  private *loosely(): Steps<Solution | undefined> {
    const { task, region } = this;
    const { statement, target } = task.posed;
    if (statement.matrix.rows < statement.size) return undefined;
    try {
      const job = new Job(new ReducedLattice(statement, task.settings), target, task.goal, task.budget);
      this.hopeful = job.search.state !== 'imprecise' && this.holdsFloat();
      if (!this.hopeful) yield;
      let solution = job.quickly() ?? (yield* job.steps());

      const inEllipsoid = ellipsoidTest(statement, region, task.budget);
      const lower = region.lower.map(() => -Infinity);
      const kept = { lower, upper: lower.map(() => Infinity), radius: Infinity };
      for (;;) {
        this.ended.push(solution);
        const outside = solution.candidates.filter((x) => !(inBox(region, x) && inEllipsoid(x)));
        if (outside.length === 0) return solution;
        for (const x of outside) {
          if (!inEllipsoid(x)) kept.radius = region.radius;
          x.forEach((entry, i) => {
            if (entry < region.lower[i] || entry > region.upper[i])
              [lower[i], kept.upper[i]] = [region.lower[i], region.upper[i]];
          });
        }
        const bounded = countBounded(kept);
        if (task.budget.spent || bounded === countBounded(region) || 2 * bounded > statement.size) return undefined;
        this.hopeful = false;
        yield;
        solution = yield* new RegionSearch(task, kept).steps();
      }
    } catch (error) {
      // The looser problem may be singular, or have too many points. A fault of the input stops the strict search too.
      if (error instanceof IntlsqError) return undefined;
      throw error;
    }
  }

  /** Whether the real-valued solution in the kernel meets the constraints, give or take a step. */
  private holdsFloat(): boolean {
    const { lower, upper, radius } = this.region;
    const float = readFloat(lower.length);
    if (float.some((entry, i) => entry < lower[i] - 1 || entry > upper[i] + 1)) return false;
    return radius === Infinity || imageLength(this.task.posed.statement.matrix, float, radius)[0] <= 1;
  }

  private finished(solution: Solution, other: Runner): Solution {
    const { settings, budget } = this.task;
    // A search tells its nodes by level only as it ends.
    if (settings.nodesPerLevel && other.nodes > 0) {
      budget.spent = true;
      while (!other.done) other.step(budget);
      budget.spent = false;
    }
    return this.withStats(solution);
  }

  /** When a limit has ended both searches: the best of their points that meet the constraints. */
  private bestSoFar(): Solution {
    const { posed, goal } = this.task;
    const inEllipsoid = ellipsoidTest(posed.statement, this.region, { expired: () => false });
    const all = this.ended.flatMap(({ candidates, squaredNorms, real }) =>
      candidates.map((x, i) => ({ x, norm: squaredNorms[i], real: real?.[i] ?? [] })),
    );
    const best = [...new Map(all.map((point) => [point.x.join(), point])).values()]
      .filter(({ x }) => inBox(this.region, x) && inEllipsoid(x))
      .sort((a, b) => a.norm - b.norm)
      .slice(0, goal.count);
    return {
      status: 'budget',
      candidates: best.map(({ x }) => x),
      squaredNorms: best.map(({ norm }) => norm),
      stats: this.ended.at(-1)?.stats ?? { nodes: 0, swaps: 0, reduction: 'none' },
      ...(posed.statement.realDesign && { real: best.map(({ real }) => real) }),
    };
  }

  /** Counts the work of every search. */
  private withStats(solution: Solution): Solution {
    const { stats } = solution;
    stats.nodes = this.task.budget.nodes;
    if (stats.nodesPerLevel) {
      stats.nodesPerLevel = stats.nodesPerLevel.map((_, depth) =>
        this.ended.reduce((sum, other) => sum + (other.stats.nodesPerLevel?.[depth] ?? 0), 0),
      );
    }
    return solution;
  }
}
