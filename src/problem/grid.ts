// The shapes that users hand in, checked and seen through one type. Nothing is copied here until it is asked for.
import { IntlsqError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { FlatMatrix, Vector } from '../types.js';

/** A matrix of known shape whose entries are still the user's own. */
export interface Grid {
  /** What to call it in a message. */
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  /** The entries row by row, or else `nested` holds the rows. */
  readonly flat: Vector | undefined;
  readonly nested: readonly Vector[] | undefined;
}

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return isVector(value) ? 'an array' : 'an object';
}

/** The same, for a field that the user may have left out. */
export function describeGiven(value: unknown): string {
  return value === undefined ? 'missing' : describe(value);
}

export function isVector(value: unknown): value is Vector {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function checkVector(name: string, value: unknown, length: number, because: string): Vector {
  if (!isVector(value)) {
    throw new IntlsqError('SHAPE', `${name} is ${describeGiven(value)}; give an array of ${length} numbers`);
  }
  if (value.length !== length) {
    throw new IntlsqError('SHAPE', `${name} has ${value.length} entries, but ${because} calls for ${length}`);
  }
  return value;
}

export function checkMatrix(name: string, value: unknown): Grid {
  const grid = Array.isArray(value) ? fromRows(name, value) : fromObject(name, value);
  if (grid.rows === 0 || grid.columns === 0) throw new IntlsqError('SHAPE', `${name} is empty`);
  if (grid.columns > LIMITS.dimension || grid.rows * grid.columns > LIMITS.entries) {
    const limits = `${LIMITS.dimension} columns and ${LIMITS.entries} entries`;
    throw new IntlsqError('TOO_LARGE', `${shapeOf(grid)}; the limits are ${limits}`);
  }
  return grid;
}

export function checkSquare(name: string, value: unknown): Grid {
  const grid = checkMatrix(name, value);
  if (grid.rows !== grid.columns) throw new IntlsqError('SHAPE', `${shapeOf(grid)}, but must be square`);
  return grid;
}

export function shapeOf(grid: Grid): string {
  return `${grid.name} is ${grid.rows}×${grid.columns}`;
}

export function flatGrid(name: string, rows: number, columns: number, flat: Vector): Grid {
  return { name, rows, columns, flat, nested: undefined };
}

function fromRows(name: string, rows: readonly unknown[]): Grid {
  const columns = isVector(rows[0]) ? rows[0].length : 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isVector(row)) {
      throw new IntlsqError('SHAPE', `${name}[${i}] is ${describe(row)}; a matrix is an array of rows`);
    }
    if (row.length !== columns) {
      throw new IntlsqError('SHAPE', `${name}[${i}] has ${row.length} entries, but ${name}[0] has ${columns}`);
    }
  }
  return { name, rows: rows.length, columns, flat: undefined, nested: rows as readonly Vector[] };
}

function fromObject(name: string, value: unknown): Grid {
  const object = (value ?? {}) as Partial<FlatMatrix> & { to2DArray?: () => unknown };
  if (typeof object.to2DArray === 'function') {
    const rows = object.to2DArray();
    if (Array.isArray(rows)) return fromRows(name, rows);
  }
  const { rows, columns, data } = object;
  if (!isCount(rows) || !isCount(columns) || !isVector(data)) {
    throw new IntlsqError(
      'SHAPE',
      `${name} is ${describeGiven(value)}; give an array of rows, or { rows, columns, data }`,
    );
  }
  if (data.length !== rows * columns) {
    throw new IntlsqError('SHAPE', `${name} is ${rows}×${columns}, but its data has ${data.length} entries`);
  }
  return flatGrid(name, rows, columns, data);
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

export function entryOf(grid: Grid, i: number, j: number): number {
  return grid.nested ? grid.nested[i][j] : (grid.flat as Vector)[i * grid.columns + j];
}

/** Up to this length a loop beats a call of `set`. */
const SHORT = 16;

/** Copies a vector to `target[start…]`. Whatever is not a number becomes NaN, and is never coerced. */
export function writeVector(target: Float64Array, start: number, vector: Vector): void {
  const { length } = vector;
  // Each kind of array has a loop of its own: one that meets both is several times slower.
  if (!(vector instanceof Float64Array)) {
    for (let i = 0; i < length; i++) {
      const entry = vector[i];
      target[start + i] = typeof entry === 'number' ? entry : Number.NaN;
    }
  } else if (length > SHORT) target.set(vector, start);
  else for (let i = 0; i < length; i++) target[start + i] = vector[i];
}

/** Copies a matrix, row by row, to `target[start…]`. */
export function writeGrid(target: Float64Array, start: number, grid: Grid): void {
  if (grid.nested) {
    for (let i = 0; i < grid.rows; i++) writeVector(target, start + i * grid.columns, grid.nested[i]);
  } else {
    writeVector(target, start, grid.flat as Vector);
  }
}

/** A copy that later changes to the user's arrays cannot reach. */
export function copyGrid(grid: Grid): Grid {
  const data = new Float64Array(grid.rows * grid.columns);
  writeGrid(data, 0, grid);
  return flatGrid(grid.name, grid.rows, grid.columns, data);
}

function refuseEntry(where: string, entry: unknown): never {
  if (isVector(entry)) throw new IntlsqError('SHAPE', `${where} is an array, where a number belongs`);
  throw new IntlsqError('NOT_FINITE', `${where} is ${describe(entry)}; every entry must be a finite number`);
}

export function requireFiniteVector(name: string, vector: Vector): void {
  for (let i = 0; i < vector.length; i++) if (!Number.isFinite(vector[i])) refuseEntry(`${name}[${i}]`, vector[i]);
}

export function requireFiniteGrid(grid: Grid): void {
  for (let i = 0; i < grid.rows; i++) {
    for (let j = 0; j < grid.columns; j++) {
      if (!Number.isFinite(entryOf(grid, i, j))) refuseEntry(`${grid.name}[${i}][${j}]`, entryOf(grid, i, j));
    }
  }
}
