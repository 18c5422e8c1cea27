import { IntlsqError } from '../errors.js';
import { doubles, readAt } from './kernel.js';

/** Points in the user's coordinates, best first as far as doubles can tell. */
export interface Found {
  points: number[][];
  norms: number[];
  /** The real unknowns for each point, if there are any. */
  reals: number[][] | undefined;
  /** Each i, ascending, for which rounding could hide the order of points i and i + 1. */
  close: number[];
}

export const noneFound = (): Found => ({ points: [], norms: [], reals: undefined, close: [] });

export function integerOverflow(): IntlsqError {
  return new IntlsqError(
    'OUT_OF_RANGE',
    'the solution has an entry past 2^53, where doubles skip integers; shift or rescale the unknowns',
  );
}

export function normOverflow(): IntlsqError {
  return new IntlsqError('OUT_OF_RANGE', 'the squared norm is past the largest double; rescale the problem');
}

/** V8 fills an array of small integers several times faster than one that it must first turn into doubles. */
function readPoint(memory: Float64Array, start: number, size: number): number[] {
  const point = new Array<number>(size);
  for (let j = 0; j < size; j++) {
    const entry = memory[start + j];
    if ((entry | 0) !== entry) return readLargePoint(memory, start, size);
    point[j] = entry | 0;
  }
  return point;
}

function readLargePoint(memory: Float64Array, start: number, size: number): number[] {
  const point = readAt(memory, start, size);
  if (!point.every(Number.isSafeInteger)) throw integerOverflow();
  return point;
}

/** Reads what the kernel's `collect` wrote at `address`. Undefined if the transform was too large to undo exactly. */
export function readFound(address: number, size: number, realCount: number): Found | undefined {
  const memory = doubles();
  let at = address >>> 3;
  const count = memory[at++];
  if (count < 0) return undefined;
  const found: Found = {
    points: new Array(count),
    norms: new Array(count),
    reals: realCount > 0 ? [] : undefined,
    close: [],
  };
  let previous = 0;
  for (let i = 0; i < count; i++, at += 2 + size + realCount) {
    // A norm is evaluated apart from the search that ordered it, and may come out an ulp below the one before.
    previous = Math.max(previous, memory[at]);
    if (!(previous < Infinity)) throw normOverflow();
    found.norms[i] = previous;
    if (memory[at + 1] === 0) found.close.push(i);
    found.points[i] = readPoint(memory, at + 2, size);
    found.reals?.push(readAt(memory, at + 2 + size, realCount).map((value) => value + 0));
  }
  return found;
}

/** The points at these places, in this order. */
export function pick({ points, norms, reals }: Found, places: readonly number[]): Found {
  return {
    points: places.map((i) => points[i]),
    norms: places.map((i) => norms[i]),
    reals: reals && places.map((i) => reals[i]),
    close: [],
  };
}

/** The distinct points of several searches, best first. Two norms within `slack` of each other are marked close. */
export function mergeFound(parts: readonly Found[], slack: (norm: number) => number): Found {
  const all: Found = {
    points: parts.flatMap((part) => part.points),
    norms: parts.flatMap((part) => part.norms),
    reals: parts.some((part) => part.reals) ? parts.flatMap((part) => part.reals ?? []) : undefined,
    close: [],
  };
  const places = [...new Map(all.points.map((point, i) => [point.join(), i])).values()];
  const merged = pick(
    all,
    places.sort((i, j) => all.norms[i] - all.norms[j]),
  );
  const { norms } = merged;
  for (let i = 0; i + 1 < norms.length; i++) if (norms[i + 1] - norms[i] <= slack(norms[i])) merged.close.push(i);
  return merged;
}
