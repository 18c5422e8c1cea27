// Turns tables and JSON into rectangular arrays.
import { IntlsqError } from '../../errors.js';
import { isObject } from '../formats/json.js';
import { parseNumber } from '../formats/numbers.js';
import { badFile, quote } from '../messages.js';
import {
  type Entry,
  type NumericArray,
  numericArray,
  type SparseMatrix,
  sizeOf,
  type Table,
  type Value,
} from '../values.js';

function store(array: NumericArray, at: number, entry: Entry): void {
  if (typeof entry === 'number') array.re[at] = entry;
  else if (entry) {
    array.im ??= new Float64Array(array.re.length);
    array.re[at] = entry.re;
    array.im[at] = entry.im;
  }
}

/** The whole of a symmetric matrix, if these rows are one triangle of it, with the other left out or left empty. */
function mirrored<Item>(rows: (Item | null)[][]): (Item | null)[][] | undefined {
  const n = rows.length;
  if (n < 2 || rows.every((row) => row.length === n && !row.includes(null))) return undefined;
  const filled = rows.map((row) => row.filter((entry) => entry !== null));
  const holds = (i: number, start: number, count: number) =>
    filled[i].length === count && !rows[i].slice(start, start + count).includes(null);
  if (rows.every((_, i) => holds(i, 0, i + 1))) {
    return rows.map((_, i) => rows.map((_, j) => (j <= i ? filled[i][j] : filled[j][i])));
  }
  if (rows.every((_, i) => holds(i, 0, n - i) || holds(i, i, n - i))) {
    return rows.map((_, i) => rows.map((_, j) => (j >= i ? filled[i][j - i] : filled[j][i - j])));
  }
  return undefined;
}

function fromTable(table: Table, symmetric: boolean): NumericArray {
  const rows = (symmetric && mirrored(table.rows)) || table.rows;
  const width = rows[0]?.length ?? 0;
  for (const [i, row] of rows.entries()) {
    const place = `line ${table.lines[i]}`;
    if (row.includes(null)) throw badFile(`${place}: number ${row.indexOf(null) + 1} of the row is missing`);
    if (row.length !== width) {
      throw new IntlsqError('SHAPE', `${place} has ${row.length} numbers, but line ${table.lines[0]} has ${width}`);
    }
  }
  const array = numericArray([rows.length, width], 'row-major');
  for (const [i, row] of rows.entries()) for (let j = 0; j < width; j++) store(array, i * width + j, row[j]);
  return array;
}

function jsonEntry(json: unknown, place: () => string): Entry {
  if (typeof json === 'number') return json;
  if (isObject(json) && typeof json.re === 'number' && typeof json.im === 'number') return { re: json.re, im: json.im };
  const parsed = typeof json === 'string' ? parseNumber(json.trim()) : undefined;
  // "1,234" has a decimal comma or a thousands separator, and nothing here says which.
  if (parsed !== undefined && !String(json).includes(',')) return parsed;
  const shown =
    typeof json === 'string' ? quote(json) : Array.isArray(json) ? 'a list' : isObject(json) ? 'an object' : json;
  throw new IntlsqError(Array.isArray(json) ? 'SHAPE' : 'NOT_FINITE', `${place()} is ${shown}, not a number`);
}

function fromNested(json: unknown): NumericArray {
  const shape: number[] = [];
  for (let item = json; Array.isArray(item); item = item[0]) shape.push(item.length);
  const path: number[] = [];
  const place = () => (path.length ? `entry [${path.join('][')}]` : 'the value');
  const walk = (item: unknown, visit?: (leaf: unknown) => void): void => {
    const axis = path.length;
    if (!Array.isArray(item) || item.length !== shape[axis]) {
      const found = Array.isArray(item) ? `has ${item.length} entries` : 'is not a list';
      throw new IntlsqError('SHAPE', `${place()} ${found}, but the first has ${shape[axis]} entries`);
    }
    if (!visit && axis === shape.length - 1) return;
    for (path[axis] = 0; path[axis] < item.length; path[axis]++) {
      if (axis < shape.length - 1) walk(item[path[axis]], visit);
      else visit?.(item[path[axis]]);
    }
    path.pop();
  };
  // The shape is checked first, so that a long first row cannot make a small file allocate much.
  if (shape.length) walk(json);
  const array = numericArray(shape, 'row-major');
  let at = 0;
  const visit = (leaf: unknown) => store(array, at++, jsonEntry(leaf, place));
  if (shape.length) walk(json, visit);
  else visit(json);
  return { ...array, epochAxis: 'first' };
}

/** The array re + i·im. */
export function complexOf(re: NumericArray, im: NumericArray): NumericArray {
  if (`${re.shape}/${re.strides}` === `${im.shape}/${im.strides}` && !re.im && !im.im) return { ...re, im: im.re };
  const sizes = `${re.shape.join(' × ')} and ${im.shape.join(' × ')}`;
  throw new IntlsqError('SHAPE', `the real and imaginary parts (${sizes}) must be real, and alike in size and order`);
}

function fromJson(json: unknown, symmetric: boolean): NumericArray {
  if (Array.isArray(json)) return fromNested((symmetric && json.every(Array.isArray) && mirrored(json)) || json);
  if (!isObject(json)) return fromNested(json);
  const fields = new Map(Object.entries(json).map(([key, value]) => [key.toLowerCase(), value]));
  const [re, im] = [fields.get('re') ?? fields.get('real'), fields.get('im') ?? fields.get('imag')];
  if (re !== undefined && im !== undefined) return complexOf(fromNested(re), fromNested(im));
  if (re !== undefined && fields.size === 1) return fromNested(re);
  const shape = [fields.get('rows'), fields.get('columns')].map(Number);
  const data = fields.get('data');
  if (Array.isArray(data) && shape.every((length) => Number.isInteger(length) && length > 0)) {
    const flat = fromNested(data);
    if (flat.re.length === sizeOf(shape)) return { ...numericArray(shape, 'row-major', flat.re), im: flat.im };
  }
  throw new IntlsqError('SHAPE', 'expected lists of numbers, { re, im }, or { rows, columns, data } of matching size');
}

function fromSparse({ shape, rows, columns, re, im }: SparseMatrix): NumericArray {
  const array = numericArray(shape, 'row-major');
  const inside = (index: number, axis: number) => Number.isInteger(index) && index >= 0 && index < shape[axis];
  for (const [k, column] of columns.entries()) {
    if (!inside(rows[k], 0) || !inside(column, 1) || k >= (im ?? re).length)
      throw badFile('the sparse matrix is damaged');
    store(array, rows[k] * shape[1] + column, im ? { re: re[k], im: im[k] } : re[k]);
  }
  return array;
}

export function toArray(value: Value, symmetric = false): NumericArray {
  if (value.type === 'array') return value;
  if (value.type === 'sparse') return fromSparse(value);
  if (value.type === 'table') return fromTable(value, symmetric);
  if (value.type === 'json') return fromJson(value.json, symmetric);
  if (value.type === 'unreadable') throw new IntlsqError(value.code, value.message);
  throw badFile(`expected numbers, but found ${value.type === 'text' ? `the text ${quote(value.text)}` : 'a list'}`);
}
