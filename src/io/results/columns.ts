// Results of any shape as columns: one for each key, as large as the largest value under it.
import { LIMITS } from '../../limits.js';
import { isObject } from '../formats/json.js';
import { checkLimit } from '../limits.js';
import { sizeOf } from '../values.js';
import type { Replay } from './encode.js';

export interface Column {
  /** The keys that lead to it, joined by `_`: `stats_nodes`. */
  name: string;
  /** Of one result's value. */
  shape: number[];
  isText: boolean;
}

/** A column with the values of every result: numbers in row-major order with the result first, or one text each. */
export type FilledColumn = Column & { count: number; numbers: Float64Array; texts: string[] };

const NON_FINITE = new Set<unknown>(['Infinity', '-Infinity', 'NaN']);

/** A result's values by the name of their column. */
export function flatten(line: string): Map<string, unknown> {
  const values = new Map<string, unknown>();
  const visit = (name: string, value: unknown) => {
    if (isObject(value) && name !== 'id') {
      for (const [key, item] of Object.entries(value)) visit(name ? `${name}_${key}` : key, item);
    } else if (value !== null) values.set(name, value);
  };
  visit('', JSON.parse(line));
  return values;
}

/** Grows `shape` to hold `value`, and tells whether that is all numbers. */
function grow(shape: number[], value: unknown, axis = 0): boolean {
  if (!Array.isArray(value)) {
    return (
      axis === shape.length && (value === null || NON_FINITE.has(value) || ['number', 'boolean'].includes(typeof value))
    );
  }
  shape[axis] = Math.max(shape[axis] ?? 0, value.length);
  return value.every((item) => grow(shape, item, axis + 1));
}

export async function findColumns(replay: Replay): Promise<{ columns: Column[]; count: number }> {
  const columns = new Map<string, Column>();
  const scalars = new Set<string>();
  let count = 0;
  for await (const line of replay()) {
    count++;
    for (const [name, value] of flatten(line)) {
      const column = columns.get(name) ?? { name, shape: [], isText: false };
      columns.set(name, column);
      if (!Array.isArray(value)) scalars.add(name);
      column.isText ||= (name === 'id' && typeof value !== 'number') || !grow(column.shape, value);
      column.isText ||= scalars.has(name) && column.shape.length > 0;
    }
  }
  const rank = ({ name }: Column) => (name === 'id' ? 0 : name.startsWith('error_') ? 2 : 1);
  const ordered = [...columns.values()].sort((left, right) => rank(left) - rank(right));
  return { columns: ordered.map((column) => (column.isText ? { ...column, shape: [] } : column)), count };
}

/** Calls `put` with each entry of `value` and its row-major place in `shape`. */
export function place(
  value: unknown,
  shape: number[],
  put: (at: number, entry: unknown) => void,
  at = 0,
  axis = 0,
): void {
  if (Array.isArray(value))
    for (const [i, item] of value.entries()) place(item, shape, put, at * shape[axis] + i, axis + 1);
  else if (value !== undefined && value !== null) put(at, value);
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** Every column in full. What a result lacks is NaN, or empty text. */
export async function fillColumns(replay: Replay): Promise<FilledColumn[]> {
  const { columns, count } = await findColumns(replay);
  const filled = columns.map((column): FilledColumn => {
    const size = column.isText ? 0 : count * sizeOf(column.shape);
    checkOutputSize(size);
    return { ...column, count, numbers: new Float64Array(size).fill(Number.NaN), texts: [] };
  });
  let index = 0;
  for await (const line of replay()) {
    const values = flatten(line);
    for (const { name, shape, isText, numbers, texts } of filled) {
      if (isText) texts.push(textOf(values.get(name)));
      else place(values.get(name), shape, (at, entry) => numbers.fill(Number(entry), at, at + 1), index);
    }
    index++;
  }
  return filled;
}

export function checkOutputSize(entries: number): void {
  checkLimit(entries, 4 * LIMITS.entries, 'entries in one array of results', '; write .jsonl or .csv instead');
}
