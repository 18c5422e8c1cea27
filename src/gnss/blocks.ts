// Fixing the decorrelated ambiguities a block at a time: vectorial bootstrapping (Teunissen, Massarweh and
// Verhagen 2021), and partial fixing, which stops after one block.
import { integerOverflow } from '../engine/found.js';
import { readFloats } from '../engine/gnss.js';
import { type Change, type Factors, readChange, readFactors } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { beyondDoubles } from '../exact/reduce.js';
import { Settings } from '../problem/options.js';
import { Job } from '../solve/job.js';
import { ReducedLattice } from '../solve/lattice.js';
import type { Solution, Vector } from '../types.js';
import { logRoundingRate } from './distributions.js';
import { bestPoints, blockStatement, type Frame } from './frame.js';
import type { GnssSettings } from './options.js';

/** The most positions that bootstrapping fixes at this success rate. */
function reliableCount(variances: readonly number[], minSuccessRate: number): number {
  const least = Math.log(minSuccessRate);
  let sum = 0;
  for (let count = 0; count < variances.length; count++) {
    sum += logRoundingRate(variances[count]);
    if (sum < least) return count;
  }
  return variances.length;
}

function vibEnds(blocks: number | readonly number[], size: number): number[] {
  if (typeof blocks === 'number') {
    const length = Math.min(blocks, size);
    return Array.from({ length }, (_, i) => Math.ceil((size * (i + 1)) / length));
  }
  let end = 0;
  const ends = blocks.toReversed().map((length) => {
    end += length;
    return end;
  });
  if (end !== size)
    throw new IntlsqError('BAD_OPTION', `the blocks add up to ${end}, but there are ${size} ambiguities`);
  return ends;
}

/** The position at which each of an estimator's blocks ends. There is no block if nothing can be fixed. */
export function blockEnds(settings: GnssSettings, { variances, size }: Frame): number[] {
  if (settings.estimator === 'vib') return vibEnds(settings.blocks, size);
  const count = settings.estimator === 'partial' ? reliableCount(variances, settings.minSuccessRate) : size;
  return count > 0 ? [count] : [];
}

/** The variance at each position, given the blocks before its own. */
export function blockVariances({ columns, d }: Factors, ends: readonly number[]): number[] {
  return columns.map((column, k) => {
    const from = ends.findLast((end) => end <= k) ?? 0;
    return column.reduce((sum, u, j) => (j < from ? sum : sum + u * u * d[j]), 0);
  });
}

/** As the kernel rounds: a tie goes to the even neighbour. */
function nearest(x: number): number {
  const up = Math.round(x);
  return up - x === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

/** Σ aᵢbᵢ, unless a sum on the way could have skipped an integer. */
function checkedDot(a: Vector, b: Vector): number {
  let sum = 0;
  let magnitude = 0;
  for (let i = 0; i < a.length; i++) {
    sum += a[i] * b[i];
    magnitude += Math.abs(a[i] * b[i]);
  }
  if (magnitude > Number.MAX_SAFE_INTEGER) throw integerOverflow();
  return sum;
}

/** A frame taken out of the kernel, which each block's search needs for itself. */
export class BlockFixer {
  /** F over the positions fixed so far. */
  squaredNorm = 0;
  private readonly frame: Frame;
  private readonly factors: Factors;
  private readonly change: Change;
  private readonly wholeFloats: number[] = [];
  private readonly shifts: number[];
  /** Less its shift: the integer at each fixed position, and at the others the float given those integers. */
  private readonly values: number[];
  private fixedCount = 0;

  constructor(frame: Frame, float: Vector) {
    frame.aim(float);
    const change = readChange(frame.size);
    if (!change) throw beyondDoubles();
    const { shifts, fractions } = readFloats(frame.size);
    this.frame = frame;
    this.factors = readFactors(frame.size);
    this.change = change;
    this.shifts = shifts;
    this.values = fractions;
    for (let i = 0; i < frame.size; i++) this.wholeFloats.push(nearest(float[i]));
  }

  /** Fixes the positions up to `end` by rounding. */
  round(end: number): void {
    this.fix(this.values.slice(this.fixedCount, end).map(nearest));
  }

  /** Fixes the positions up to `end` at the best of `count` candidates. */
  search(end: number, count: number): Solution {
    const lattice = new ReducedLattice(blockStatement(this.factors, this.fixedCount, end), new Settings());
    const floats = this.values.slice(this.fixedCount, end);
    const solution = new Job(lattice, floats, bestPoints(count), this.frame.budget).run();
    this.fix(solution.candidates[0] ?? floats.map(nearest));
    return solution;
  }

  /** The fixed combinations of the ambiguities, and what to add to a candidate to have their values. */
  combinations(): { combinations: number[][]; offsets: number[] } {
    const combinations = this.change.vectors.slice(0, this.fixedCount);
    return { combinations, offsets: combinations.map((row, k) => checkedDot(row, this.wholeFloats) + this.shifts[k]) };
  }

  /** a = T⁻ᵀz. The whole parts are summed apart, so that an ambiguity that the fixed positions settle is exactly whole. */
  ambiguities(): number[] {
    const { size } = this.frame;
    const whole = new Array<number>(size).fill(0);
    const rest = new Array<number>(size).fill(0);
    for (let k = 0; k < size; k++) {
      const dual = this.change.duals[k];
      const integer = this.shifts[k] + (k < this.fixedCount ? this.values[k] : 0);
      for (let i = 0; i < size; i++) whole[i] += dual[i] * integer;
      if (k >= this.fixedCount) for (let i = 0; i < size; i++) rest[i] += dual[i] * this.values[k];
    }
    return this.wholeFloats.map((entry, i) => entry + (whole[i] + rest[i]) + 0);
  }

  private fix(integers: readonly number[]): void {
    const { columns, d } = this.factors;
    const { values } = this;
    for (const integer of integers) {
      const k = this.fixedCount++;
      const residual = values[k] - integer;
      values[k] = integer;
      this.squaredNorm += (residual * residual) / d[k];
      for (let j = k + 1; j < values.length; j++) values[j] -= columns[j][k] * residual;
    }
  }
}
