import { readVariances } from '../engine/gnss.js';
import { Form } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { loadTarget } from '../engine/load.js';
import { beyondDoubles } from '../exact/reduce.js';
import { checkSquare } from '../problem/grid.js';
import { Settings } from '../problem/options.js';
import { plainStatement, type Statement } from '../problem/statement.js';
import type { Budget } from '../solve/budget.js';
import type { Goal } from '../solve/goal.js';
import { Job } from '../solve/job.js';
import { ReducedLattice } from '../solve/lattice.js';
import type { SearchName, Solution, Vector } from '../types.js';
import { logRoundingRate, type Rate, rateFromLog } from './distributions.js';

/** Every estimator but ILS gains from the fullest reduction. */
const FULL_DELTA = 0.999;

/** The estimate is cautious by a factor of a hundred or more, so below this the variances are good to three digits. */
const GREATEST_FACTOR_ERROR = 0.1;

export function covarianceStatement(covariance: unknown): Statement {
  return plainStatement(Form.Covariance, checkSquare('covariance', covariance));
}

export function bestPoints(count: number, within = Infinity, symmetric = false): Goal {
  return { count, within, symmetric, quantum: 0 };
}

/**
 * The decorrelated ambiguities z = Tᵀa, of covariance UᵀDU, as the kernel holds them.
 * Positions run in the order of fixing, so position 0 is LAMBDA's last ambiguity.
 * A search may reduce further or leave the kernel, so whatever depends on T is read before any search.
 */
export class Frame {
  readonly statement: Statement;
  readonly size: number;
  readonly budget: Budget;
  /** The variance at each position, given those before it. */
  readonly variances: number[];
  /** Entry k is the logarithm of the rate at which bootstrapping fixes the first k positions. */
  readonly logRates: number[] = [0];
  private readonly settings = new Settings();
  private lattice: ReducedLattice | undefined;

  constructor(statement: Statement, decorrelate: boolean, budget: Budget) {
    this.statement = statement;
    this.size = statement.size;
    this.budget = budget;
    if (decorrelate) this.settings.delta = FULL_DELTA;
    else this.settings.reduction = 'none';
    if (budget.deadline < Infinity) this.settings.timeoutMs = Infinity;
    this.lattice = new ReducedLattice(statement, this.settings);
    this.variances = readVariances(this.size);
    for (let k = 0; k < this.size; k++) this.logRates.push(this.logRates[k] + logRoundingRate(this.variances[k]));
  }

  /** The rate at which bootstrapping fixes the first `count` positions. */
  bootstrapped(count = this.size): Rate {
    return rateFromLog(this.logRates[count]);
  }

  get adop(): number {
    let sum = 0;
    for (const variance of this.variances) sum += Math.log(variance);
    return Math.exp(sum / (2 * this.size));
  }

  /** Only a search has a careful fallback. Whatever else rests on the factors asks this first. */
  get accurate(): boolean {
    return kernel.factorError() < GREATEST_FACTOR_ERROR;
  }

  requireAccuracy(): void {
    if (!this.accurate) throw beyondDoubles();
  }

  /**
   * Completes the reduction of the first `count` positions. D stays as it is, so only what looks at single ambiguities
   * needs this. It leaves the tree stale, which suits blocks and simulations: they lay out their own.
   */
  sizeReduce(count = this.size): void {
    if (this.settings.reduction !== 'none') kernel.sizeReduce(count);
  }

  /** The same for every position, and ready for `search`. */
  sizeReduceAndPlant(): void {
    this.sizeReduce();
    kernel.plant();
  }

  /** Brings the floats into the frame. */
  aim(float: Vector): void {
    if (!loadTarget(this.statement, float) || !kernel.aimedExactly()) throw beyondDoubles();
  }

  /** The same search as `solve` makes, with the same promise. */
  search(float: Vector, goal: Goal, method: SearchName = 'schnorr-euchner'): Solution {
    this.settings.search = method;
    this.lattice ??= new ReducedLattice(this.statement, this.settings);
    const job = new Job(this.lattice, float, goal, this.budget);
    job.onLeave = (): void => {
      this.lattice = undefined;
    };
    return job.run();
  }
}
