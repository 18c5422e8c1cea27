// What every format is read into, before anything is known of its meaning. All of it can be sent to a worker.
import type { ErrorCode } from '../errors.js';
import { checkEntries } from './limits.js';
import { listOf, quote, refusal } from './messages.js';

/** Entry (i, j, …) is at offset + i·strides[0] + j·strides[1] + …, so transposing and slicing copy nothing. */
export interface NumericArray {
  type: 'array';
  shape: number[];
  strides: number[];
  offset: number;
  re: Float64Array;
  im?: Float64Array;
  /** Where the program that wrote it puts the epochs of a stack: first in NumPy, last in MATLAB. */
  epochAxis?: 'first' | 'last';
  /** From fplll's brackets, and so a basis. Already transposed. */
  fplll?: boolean;
}

export interface Complex {
  re: number;
  im: number;
}

/** `null` is an empty cell. */
export type Entry = number | Complex | null;

/** Rows of text or of a sheet. They may be ragged: whether that is a triangle depends on the field they fill. */
export interface Table {
  type: 'table';
  rows: Entry[][];
  /** The line of each row. */
  lines: number[];
  header?: string[];
  /** The nearest text that might have been meant as a number, for the message if one is missing. */
  skipped?: { line: number; text: string };
  /** The file writes 1.5 as `1,5`. */
  decimalComma?: boolean;
  /** The other reading of lines such as `1,5`: one column, with decimal commas. */
  asOneColumn?: Table;
}

/** A full matrix costs memory that its file does not show, so it is built only if it is used. Indices start at 0. */
export interface SparseMatrix {
  type: 'sparse';
  shape: number[];
  rows: Float64Array;
  columns: Float64Array;
  re: Float64Array;
  im?: Float64Array;
}

export type Value =
  | NumericArray
  | SparseMatrix
  | Table
  | { type: 'json'; json: unknown }
  | { type: 'text'; text: string }
  /** One item an epoch: a cell array, or one field of a structure array. */
  | { type: 'list'; items: Value[] }
  /** An error only if it is used, since unrelated variables are ignored. */
  | { type: 'unreadable'; code: ErrorCode; message: string };

export interface Variable {
  /** Empty when the file gives none. */
  name: string;
  value: Value;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** An array over `re`, whose last index (`row-major`) or first index (`column-major`) runs fastest. */
export function numericArray(shape: number[], order: 'row-major' | 'column-major', re?: Float64Array): NumericArray {
  checkEntries(sizeOf(shape));
  const strides = shape.map((_, axis) => sizeOf(order === 'row-major' ? shape.slice(axis + 1) : shape.slice(0, axis)));
  return { type: 'array', shape, strides, offset: 0, re: re ?? new Float64Array(sizeOf(shape)) };
}

/** The array with only these axes, in this order. The others stay at index 0. */
export function withAxes(array: NumericArray, axes: number[]): NumericArray {
  return { ...array, shape: axes.map((axis) => array.shape[axis]), strides: axes.map((axis) => array.strides[axis]) };
}

/** Without its axes of length 1. */
export function squeezed(array: NumericArray): NumericArray {
  const longAxes = [...array.shape.keys()].filter((axis) => array.shape[axis] !== 1);
  return withAxes(array, longAxes);
}

/** Entry `index` along the first axis. */
export function sliceOf(array: NumericArray, index: number): NumericArray {
  const offset = array.offset + index * array.strides[0];
  return { ...array, shape: array.shape.slice(1), strides: array.strides.slice(1), offset };
}

export type Nested = number | Nested[];

/** One of the array's two parts, as plain arrays. */
export function toNested(array: NumericArray, data: Float64Array | undefined, axis = 0, at = array.offset): Nested {
  if (axis === array.shape.length) return data ? data[at] : 0;
  const items: Nested[] = [];
  for (let i = 0; i < array.shape[axis]; i++) items.push(toNested(array, data, axis + 1, at + i * array.strides[axis]));
  return items;
}

/** What `read` gives, or its refusal kept for later. */
export function orUnreadable<Result>(read: () => Result): Result | Value {
  try {
    return read();
  } catch (error) {
    const { code, message } = refusal(error);
    return { type: 'unreadable', code, message };
  }
}

function describeValue(value: Value): string {
  if (value.type === 'array' || value.type === 'sparse') return value.shape.join(' × ') || 'a number';
  if (value.type === 'list') return `a list of ${value.items.length}`;
  if (value.type === 'unreadable') return value.message;
  if (value.type === 'text') return 'text';
  if (value.type === 'json') return Array.isArray(value.json) ? `a list of ${value.json.length}` : typeof value.json;
  const width = value.rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const header = value.header ? `, headed ${listOf(value.header, quote)}` : '';
  return `${value.rows.length} × ${width} from line ${value.lines[0]}${header}`;
}

/** For example `"Q" (3 × 3), "a" (3 × 1)`. */
export function describeVariables(variables: readonly Variable[]): string {
  const describe = ({ name, value }: Variable) => `${name ? quote(name) : 'unnamed numbers'} (${describeValue(value)})`;
  return listOf(variables, describe) || 'no numbers';
}
