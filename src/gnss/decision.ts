// What passes between `resolve` and its estimators.
import type { Solution, Vector } from '../types.js';
import type { Frame } from './frame.js';
import type { GnssSettings } from './options.js';
import type { Resolution } from './types.js';

export interface Epoch {
  readonly frame: Frame;
  readonly float: Vector;
  readonly settings: GnssSettings;
  /** The position at which each of the estimator's blocks ends. */
  readonly ends: readonly number[];
}

/** The integer vectors that an estimator judged. */
export type Evidence = Pick<Solution, 'candidates' | 'squaredNorms'>;

/** An estimator's verdict. `resolve` overrules it if the budget has run out. */
export interface Decision {
  readonly status: Resolution['status'];
  readonly evidence: Evidence;
  /** Undefined if the fix is refused. */
  readonly fixed: number[] | undefined;
  readonly reason: string;
  /** Whatever else the estimator reports, or knows better. */
  readonly details?: Partial<Resolution>;
}

export function ratioOf({ squaredNorms }: Evidence): number | null {
  if (squaredNorms.length < 2) return null;
  return squaredNorms[0] === 0 ? Infinity : squaredNorms[1] / squaredNorms[0];
}

/** A number as a reason shows it. */
export function shown(value: number): string {
  return value >= 0.01 && value < 1e6 ? String(Math.round(value * 1e4) / 1e4) : value.toPrecision(3);
}
