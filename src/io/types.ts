import type { ErrorCode } from '../errors.js';
import type { Lattice, Matrix, Problem, Vector } from '../types.js';

/** What each kind of record holds. Sizes and values are checked by the function that it is then given to. */
export interface RecordValues {
  problem: Problem & { real?: { float: Vector; covariance: Matrix; crossCovariance: Matrix } };
  lattice: Lattice;
  detection: {
    channel: { re: number[][]; im: number[][] };
    received: { re: number[]; im: number[] };
    constellation?: string;
    noiseVariance?: number;
  };
}

export type RecordKind = keyof RecordValues;

/** A field that can come from a file of its own. The last three of a problem fill its `real`. */
export type PartName =
  | 'float'
  | 'covariance'
  | 'weight'
  | 'design'
  | 'observations'
  | 'realDesign'
  | 'lower'
  | 'upper'
  | 'radius'
  | 'realFloat'
  | 'realCovariance'
  | 'crossCovariance'
  | 'basis'
  | 'gram'
  | 'channel'
  | 'received'
  | 'constellation'
  | 'noiseVariance';

/** The content of a file, or pasted text. */
export interface Source {
  content: Uint8Array | string;
  /** For messages. The format is told from the content. */
  name?: string;
  /** Read only this variable, key, sheet or column: the `name` of `file.mat:name`. */
  variable?: string;
}

export interface ReadOptions<Kind extends RecordKind = 'problem', Part = Source> {
  /** Default `problem`. */
  kind?: Kind;
  /** Fields from elsewhere, alone or in place of the file's own. A number stands for itself. */
  parts?: Partial<Record<PartName, Part | number>>;
  /** What the matrix of a lattice is, when the file does not name it. Default `basis`. */
  bareMatrix?: 'basis' | 'gram' | 'covariance';
}

/** Where a record came from. Every count starts at 1. */
export interface Origin {
  file?: string;
  /** In JSON Lines. */
  line?: number;
  /** In a JSON list. */
  item?: number;
  /** In a stack of epochs. */
  epoch?: number;
}

/** One problem, or the error that stands in its place. `id` is the record's own `id` or `name`, if it has one. */
export type InputRecord<Kind extends RecordKind = 'problem'> = { id?: unknown; origin: Origin } & (
  | { value: RecordValues[Kind]; error?: undefined }
  | { value?: undefined; error: { code: ErrorCode; message: string } }
);

export type ResultFormat = 'json' | 'jsonl' | 'csv' | 'npz' | 'mat';
