import { IntlsqError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Settings } from '../problem/options.js';

/** Which points a search is after. */
export interface Goal {
  /** The best so many; Infinity for all that are `within`. */
  readonly count: number;
  /** The greatest objective wanted. */
  readonly within: number;
  /** Whether the target is the origin, which is skipped along with one of each pair ±x. */
  readonly symmetric: boolean;
  /** If positive, exact objectives differ only by multiples of this. */
  readonly quantum: number;
}

/** Points beyond those wanted that may tie to within rounding, before the search calls them a crowd. */
export const CONTENDERS = 2048;

/** How the kernel is asked for every point inside the radius. */
export const ALL_POINTS = 2 ** 31 - 1;

export function mostPoints(size: number): number {
  return Math.min(LIMITS.candidates, Math.floor(LIMITS.candidateEntries / size));
}

export function tooManyPoints(size: number): IntlsqError {
  const most = `${mostPoints(size)} points, the most returned at dimension ${size}`;
  return new IntlsqError('TOO_LARGE', `the answer would pass ${most}; lower candidates or within`);
}

export function goalOf({ candidates, within }: Settings, size: number, symmetric = false): Goal {
  const count = candidates ?? (within < Infinity ? Infinity : 1);
  // A few points fit at any dimension, which spares the usual call the division.
  const tooMany = count > 16 && count > mostPoints(size);
  if (tooMany && within === Infinity) throw tooManyPoints(size);
  return { count: tooMany ? Infinity : count, within, symmetric, quantum: 0 };
}
