// The careful path, for what doubles cannot settle: near singularity, terms of very different size, crowds of ties.
// The problem is held exactly, and cut into well-conditioned pieces. The kernel still does all the searching,
// but only ever proposes points: their values and their order are exact.
import { type Found, integerOverflow } from '../engine/found.js';
import { Form } from '../engine/kernel.generated.js';
import type { Clock } from '../engine/kernel.js';
import { IntlsqError } from '../errors.js';
import { notPositiveDefinite, rankDeficient } from '../problem/diagnose.js';
import { flatGrid } from '../problem/grid.js';
import { Settings } from '../problem/options.js';
import { plainStatement, type Statement } from '../problem/statement.js';
import type { Budget } from '../solve/budget.js';
import { type Goal, mostPoints, tooManyPoints } from '../solve/goal.js';
import { ReducedLattice } from '../solve/lattice.js';
import { Search } from '../solve/search.js';
import type { Steps } from '../solve/steps.js';
import type { Vector } from '../types.js';
import { compare, toDouble } from './arithmetic.js';
import { independentBlocks } from './blocks.js';
import { combine, type Quadratic, VanishingPivot } from './quadratic.js';
import { BOUNDARY_TOLERANCE, INEXACT_BITS, reportedNorm } from './rank.js';
import { beyondDoubles, centralExponent, reduceExactly, unitVectors } from './reduce.js';
import { restate } from './restate.js';

interface Point {
  readonly x: readonly bigint[];
  readonly value: bigint;
}

/** The best `count` points whose value is at most `bound`. */
interface Quest {
  readonly count: number;
  readonly bound: bigint | undefined;
}

const THE_BEST: Quest = { count: 1, bound: undefined };

/** Squared lengths that span more than this leave doubles too few digits for the smaller ones. */
const WIDEST_SPAN = 1n << 24n;

/** Looks at the clock, a few milliseconds apart, that are let pass once a limit has ended a search. */
const GRACE_CHECKS = 32;

function keepBest(points: Point[], { count, bound }: Quest): Point[] {
  const kept = points.filter(({ value }) => bound === undefined || value <= bound);
  if (count === Infinity && kept.length > 0 && kept.length > mostPoints(kept[0].x.length)) {
    throw tooManyPoints(kept[0].x.length);
  }
  return kept.sort((a, b) => compare(a.value, b.value)).slice(0, count);
}

/** Where to cut between the short vectors and much longer ones, if anywhere. */
function widestGap(d: readonly bigint[]): number | undefined {
  const lesser = (a: bigint, b: bigint): bigint => (a < b ? a : b);
  const shortest = d.reduce(lesser);
  if (d.every((length) => length / shortest < WIDEST_SPAN)) return undefined;
  let cut: number | undefined;
  let widest = 0n;
  let below = 0n;
  for (let k = 1; k < d.length; k++) {
    below += d[k - 1];
    const gap = d.slice(k).reduce(lesser) / below;
    if (gap > widest) [cut, widest] = [k, gap];
  }
  return cut;
}

class CarefulSolver {
  private readonly settings: Settings;
  private readonly budget: Budget;

  constructor(settings: Settings, budget: Budget) {
    this.settings = settings;
    this.budget = budget;
  }

  *best(given: Quadratic, quest: Quest): Steps<Point[]> {
    const { objective, vectors, d } = reduceExactly(given);
    const blocks = independentBlocks(objective.size, (i, j) => objective.couples(i, j));
    const cut = widestGap(d);
    let points: Point[];
    if (blocks.length > 1) points = yield* this.byBlocks(objective, blocks, quest);
    else if (cut !== undefined) points = yield* this.acrossGap(objective, cut, quest);
    else points = yield* this.inKernel(objective, d, quest);
    return points.map(({ x, value }) => ({ x: combine(x, vectors, given.arithmetic), value }));
  }

  /** A sum of independent parts: the best points of the whole combine the best points of each. */
  private *byBlocks(objective: Quadratic, blocks: number[][], { count, bound }: Quest): Steps<Point[]> {
    const { size, matrix } = objective;
    const parts = blocks.map((block) => objective.part(block));
    const lists: Point[][] = [];
    for (const part of parts) lists.push(yield* this.best(part, bound === undefined ? { count, bound } : THE_BEST));
    const floors = lists.map(([first]) => first.value);
    const least = floors.reduce((sum, value) => sum + value, matrix[size][size]);

    // Each point so far is completed by the best of the parts still to come.
    let points = keepBest([{ x: [], value: least }], { count, bound });
    for (const [index, floor] of floors.entries()) {
      const list =
        bound === undefined ? lists[index] : yield* this.best(parts[index], { count, bound: floor + bound - least });
      const joined = points.flatMap((head, rank) => {
        const tails = list.slice(0, Math.floor(count / (rank + 1)));
        objective.arithmetic.spend(tails.length * size);
        return tails.map(({ x, value }) => ({ x: [...head.x, ...x], value: head.value + value - floor }));
      });
      points = keepBest(joined, { count, bound });
    }
    const places = [...blocks.flat().entries()].sort(([, a], [, b]) => a - b).map(([place]) => place);
    return points.map(({ x, value }) => ({ x: places.map((place) => x[place]), value }));
  }

  /** The long vectors leave few choices. Each is fixed in turn, so that its huge term cannot hide the rest. */
  private *acrossGap(objective: Quadratic, cut: number, quest: Quest): Steps<Point[]> {
    const long = objective.relax(cut).rest;
    const [first] = yield* this.best(long, THE_BEST);
    let points = yield* this.below(objective, first.x, quest);
    const bound = points.length === quest.count ? points[points.length - 1].value - 1n : quest.bound;
    if (bound === undefined) return points;
    for (const { x } of yield* this.best(long, { count: Infinity, bound })) {
      if (x.every((entry, i) => entry === first.x[i])) continue;
      points = keepBest([...points, ...(yield* this.below(objective, x, { count: quest.count, bound }))], quest);
    }
    return points;
  }

  /** The best points whose last entries are `fixed`. */
  private *below(objective: Quadratic, fixed: readonly bigint[], quest: Quest): Steps<Point[]> {
    const free = objective.size - fixed.length;
    const short = objective.along(unitVectors(free, objective.size), [...Array<bigint>(free).fill(0n), ...fixed]);
    return (yield* this.best(short, quest)).map(({ x, value }) => ({ x: [...x, ...fixed], value }));
  }

  /** A reduced, evenly scaled piece, rounded to `{ float, weight }` around its real minimum. */
  private *inKernel(objective: Quadratic, d: readonly bigint[], quest: Quest): Steps<Point[]> {
    const { size, matrix, arithmetic } = objective;
    const { rest, regression } = objective.relax(size);
    const floor = rest.matrix[0][0];
    const whole = regression.map(([negated]) => arithmetic.round(-negated));
    const float = regression.map(([negated], i) => arithmetic.toNumber(-negated - (whole[i] << arithmetic.shift)));
    const exponent = centralExponent(d);
    const weight = matrix.slice(0, size).flatMap((row) => row.slice(0, size).map((entry) => toDouble(entry, exponent)));
    const goal: Goal = {
      count: quest.count,
      within: quest.bound === undefined ? Infinity : toDouble(quest.bound - floor, exponent),
      symmetric: false,
      quantum: toDouble(objective.quantum(), exponent),
    };
    if (goal.within < 0) return [];

    const lattice = new ReducedLattice(
      plainStatement(Form.Weight, flatGrid('weight', size, size, weight)),
      this.settings,
    );
    const search = new Search(lattice, float, goal, this.budget);
    while (search.state === 'running') {
      search.step();
      // Only a search that goes on is worth a pause.
      if (search.state === 'running') yield;
    }
    if (search.state === 'crowded') {
      const cause = 'thousands of points tie to within rounding, and none can be proved the best';
      throw new IntlsqError('PRECISION', `${cause}; move the target slightly, or use the search "babai"`);
    }
    const found = search.state === 'finished' ? search.found() : undefined;
    if (!found) throw beyondDoubles();
    const points = found.points.map((point) => point.map((entry, i) => BigInt(entry) + whole[i]));
    return keepBest(
      points.map((x) => ({ x, value: objective.value(x) })),
      quest,
    );
  }
}

/** The points of a search that the clock has ended must still be carried back, so the arithmetic gets a little longer. */
function graceful(budget: Budget): Clock {
  let grace = GRACE_CHECKS;
  return { expired: (): boolean => budget.expired() && !(budget.spent && grace-- > 0) };
}

function toSafeInteger(entry: bigint): number {
  if (!Number.isSafeInteger(Number(entry))) throw integerOverflow();
  return Number(entry);
}

export function* solveCarefully(
  statement: Statement,
  target: Vector,
  goal: Goal,
  { search, timeoutMs }: Settings,
  budget: Budget,
): Steps<Found> {
  const { objective, realsAt } = restate(statement, target, graceful(budget));
  const { arithmetic } = objective;
  const solver = new CarefulSolver(Object.assign(new Settings(), { search, timeoutMs }), budget);
  // The pieces of a symmetric problem are not symmetric, so the origin and both signs are found, and dropped here.
  const quest: Quest = {
    count: goal.symmetric ? 2 * goal.count + 1 : goal.count,
    bound:
      goal.within < Infinity
        ? arithmetic.from(goal.within * (1 + BOUNDARY_TOLERANCE)) + (1n << INEXACT_BITS)
        : undefined,
  };
  let points: Point[];
  try {
    points = yield* solver.best(objective, quest);
  } catch (error) {
    if (!(error instanceof VanishingPivot)) throw error;
    if (statement.form !== Form.Design) throw notPositiveDefinite(statement.matrix.name, error.index);
    throw rankDeficient(statement, error.index + (statement.realDesign?.columns ?? 0));
  }
  if (goal.symmetric) {
    const signed = points.map(({ x, value }) => ({
      x: (x.find(Boolean) ?? 0n) < 0n ? x.map((entry) => -entry) : x,
      value,
    }));
    points = [...new Map(signed.map((point) => [point.x.join(), point])).values()].filter(({ x }) => x.some(Boolean));
  }
  return {
    points: points.map(({ x }) => x.map(toSafeInteger)),
    norms: points.map(({ value }) => reportedNorm(value, arithmetic)),
    reals: realsAt && points.map(({ x }) => realsAt(x)),
    close: [],
  };
}
