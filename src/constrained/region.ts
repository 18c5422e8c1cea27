// The constraints of a problem: checking them, and asking whether a point meets them.
import { type Found, pick } from '../engine/found.js';
import { Form } from '../engine/kernel.generated.js';
import type { Clock } from '../engine/kernel.js';
import { IntlsqError } from '../errors.js';
import { BOUNDARY_TOLERANCE } from '../exact/rank.js';
import { restate } from '../exact/restate.js';
import { checkVector, describe, entryOf, type Grid, isVector } from '../problem/grid.js';
import { plainStatement, type Statement } from '../problem/statement.js';
import type { Vector } from '../types.js';

/** Where the points must lie. Whatever is absent is infinite. */
export interface Region {
  /** Whole numbers. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly radius: number;
}

interface Constrainable {
  lower?: unknown;
  upper?: unknown;
  radius?: unknown;
}

export function hasConstraints({ lower, upper, radius }: Constrainable): boolean {
  return lower !== undefined || upper !== undefined || radius !== undefined;
}

/** JSON has no Infinity, and writes it as null. */
function checkLimit(where: string, value: unknown, absent: number): number {
  const limit = value ?? absent;
  if (typeof limit === 'number' && !Number.isNaN(limit)) return limit;
  const code = typeof limit === 'object' ? 'SHAPE' : 'NOT_FINITE';
  throw new IntlsqError(code, `${where} is ${describe(value)}; give a number, or null for no limit`);
}

/** `outward` is −1 for lower bounds and 1 for upper ones. */
function checkBounds(name: string, value: unknown, size: number, outward: number): number[] {
  const each = isVector(value) ? checkVector(name, value, size, 'the number of integer unknowns') : undefined;
  return Array.from({ length: size }, (_, i) => {
    const where = each ? `${name}[${i}]` : name;
    const reach = Math.floor(outward * checkLimit(where, each ? each[i] : value, outward * Infinity));
    if (reach < -Number.MAX_SAFE_INTEGER && reach > -Infinity) {
      throw new IntlsqError('OUT_OF_RANGE', `${where} is past 2^53, where doubles skip integers; shift the unknowns`);
    }
    // No point past 2^53 is ever returned, so a bound out there is none.
    return outward * (reach > Number.MAX_SAFE_INTEGER ? Infinity : reach) + 0;
  });
}

/** Undefined if the constraints exclude nothing. */
export function checkRegion(problem: Constrainable, size: number): Region | undefined {
  const radius = checkLimit('radius', problem.radius, Infinity);
  if (radius < 0) throw new IntlsqError('OUT_OF_RANGE', `radius is ${radius}; it must be 0 or more`);
  const lower = checkBounds('lower', problem.lower, size, -1);
  const region = { lower, upper: checkBounds('upper', problem.upper, size, 1), radius };
  return radius < Infinity || countBounded(region) > 0 ? region : undefined;
}

export function countBounded({ lower, upper }: Region): number {
  return lower.filter((least, i) => least > -Infinity || upper[i] < Infinity).length;
}

export function isEmpty({ lower, upper }: Region): boolean {
  return lower.some((least, i) => least > upper[i] || least === Infinity || upper[i] === -Infinity);
}

/** The radius that decides: a point on the boundary is inside, though the user could only state it rounded. */
export function generousRadius({ radius }: Region): number {
  return radius * (1 + BOUNDARY_TOLERANCE);
}

/** ‖design·x‖/unit, and a bound on its rounding error. */
export function imageLength(design: Grid, x: Vector, unit: number): [length: number, error: number] {
  let squares = 0;
  let magnitudes = 0;
  for (let i = 0; i < design.rows; i++) {
    let sum = 0;
    let magnitude = 0;
    for (let j = 0; j < design.columns; j++) {
      const term = (entryOf(design, i, j) * x[j]) / unit;
      sum += term;
      magnitude += Math.abs(term);
    }
    squares += sum * sum;
    magnitudes += magnitude * magnitude;
  }
  return [Math.sqrt(squares), (design.rows + design.columns) * Number.EPSILON * Math.sqrt(magnitudes)];
}

/** Decides exactly whether points lie in the ellipsoid: in doubles, unless they are too near its boundary. */
export function ellipsoidTest({ matrix }: Statement, region: Region, clock: Clock): (x: number[]) => boolean {
  const radius = generousRadius(region);
  let exact: ReturnType<typeof restate> | undefined;
  return (x) => {
    if (radius === Infinity) return true;
    const [length, error] = imageLength(matrix, x, radius);
    if (Math.abs(length - 1) > error) return length < 1;
    // The radius rides along as an observation, so that the arithmetic is wide enough to hold it.
    exact ??= restate(plainStatement(Form.Design, matrix), Array<number>(matrix.rows).fill(radius), clock);
    const { objective } = exact;
    const { arithmetic, size } = objective;
    const point = x.map(BigInt);
    const twice = objective.value(point) + objective.value(point.map((entry) => -entry));
    const limit = arithmetic.from(radius);
    return twice <= 2n * (objective.matrix[size][size] + arithmetic.times(limit, limit));
  };
}

export function inBox({ lower, upper }: Region, x: readonly number[]): boolean {
  return x.every((entry, i) => entry >= lower[i] && entry <= upper[i]);
}

/** The points that pass `test`. One that was close to its next stays so. */
export function keepWhere(found: Found, test: (x: number[]) => boolean): Found {
  const places = [...found.points.keys()].filter((i) => test(found.points[i]));
  if (places.length === found.points.length) return found;
  const kept = pick(found, places);
  const close = new Set(found.close);
  kept.close = [...places.keys()].filter((i) => i + 1 < places.length && close.has(places[i]));
  return kept;
}

/** Every integer point of the box, unless there are more than `most`. */
export function pointsOf({ lower, upper }: Region, most: number): number[][] | undefined {
  const counts = lower.map((least, i) => upper[i] - least + 1);
  const total = counts.reduce((product, count) => product * count);
  if (!(total <= most)) return undefined;
  return Array.from({ length: total }, (_, index) => {
    let rest = index;
    return counts.map((count, i) => {
      const entry = lower[i] + (rest % count);
      rest = Math.floor(rest / count);
      return entry;
    });
  });
}
