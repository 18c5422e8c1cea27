// What passes between the page and its worker.

import type { Problem, ReductionName, Solution } from 'intlsq';
import type { EstimatorName, Resolution } from 'intlsq/gnss';
import type { PartName, RecordValues } from 'intlsq/io';
import type { Detection } from 'intlsq/mimo';

/** A file holds whole problems, or one `part` of them. */
export interface OpenFile {
  file: File;
  part?: PartName;
}

export type Input = string | OpenFile[];

export interface Choice {
  estimator: EstimatorName;
  reduction: ReductionName | 'auto';
}

export interface Refusal {
  code: string;
  message: string;
}

/** One record of the input. It has one of the last three keys. */
export interface Entry {
  id?: unknown;
  /** Its place and its id, for people. It may be empty. */
  label: string;
  problem?: Problem;
  transmission?: RecordValues['detection'];
  error?: Refusal;
}

/** What became of an entry. A `resolution` comes with the `solution` of the same problem. */
export interface Outcome {
  solution?: Solution;
  resolution?: Resolution;
  detection?: Detection;
  error?: Refusal;
}

export type Point = [number, number];

/** A problem's unknowns, before or after the reduction. */
export interface Frame {
  /** In the order of the search: each is conditioned on those before it. */
  variances: number[];
  covariance: number[][];
  /** Takes the problem's own unknowns to these. */
  forward: number[][];
  /** Takes them back. */
  backward: number[][];
}

export type Side = 'before' | 'after';

export interface Explanation {
  /** The search without a reduction, and with it. */
  searches: Record<Side, Solution>;
  /** A sentence in their place says why there are none. */
  frames: Record<Side, Frame> | string;
  /** The best real vector, if there are frames. */
  float: number[];
  /** The nodes per level that the search without a reduction would need, if it was stopped and there are frames. */
  predicted?: number[];
}

export interface Progress {
  text: string;
  fraction?: number;
  /** The outcomes since the last report. They are sent as they come, so that they outlive a worker that is ended. */
  outcomes?: Outcome[];
}

/** A job's link to the page. */
export interface Watch {
  signal: AbortSignal;
  report(progress: Progress): void;
}
