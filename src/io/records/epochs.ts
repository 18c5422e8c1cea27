// Gives each field its shape (a row or a column, a triangle, a stack of epochs) and cuts out one record an epoch.
import { IntlsqError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { JsonObject } from '../formats/json.js';
import { checkLimit, checkRows } from '../limits.js';
import { badFile, quote, refusalAt } from '../messages.js';
import type { PartName } from '../types.js';
import { type NumericArray, sizeOf, sliceOf, squeezed, type Table, toNested, type Value, withAxes } from '../values.js';
import { toArray } from './arrays.js';
import type { Chosen } from './choose.js';
import { inNumberedOrder } from './columns.js';
import { FIELDS, REAL_FIELDS } from './names.js';

/** A field in its final shape. With `epochs`, the first axis runs over them. */
interface Shaped {
  array: NumericArray;
  epochs?: number;
}

export interface Epochs {
  /** Absent when nothing is stacked. */
  count?: number;
  at(epoch: number): JsonObject;
}

const TARGETS: PartName[] = ['float', 'observations', 'received'];

function shapeError(array: NumericArray, expected: string): IntlsqError {
  return new IntlsqError('SHAPE', `is ${array.shape.join(' × ') || 'one number'}, but must be ${expected}`);
}

function reshaped(vector: NumericArray, shape: number[]): NumericArray {
  return { ...vector, shape, strides: shape.map(() => squeezed(vector).strides[0] ?? 0) };
}

/** Whether a row holds 0, 1, 2, …, which is what pandas writes above columns that have no names. */
function isCounting(row: Table['rows'][number]): boolean {
  return row.every((entry, column) => entry === column);
}

function matrixArray(value: Value, symmetric: boolean): NumericArray {
  if (value.type !== 'table') return toArray(value, symmetric);
  const headed = symmetric && value.rows.length === (value.rows[0]?.length ?? 0) + 1;
  if (!headed || !isCounting(value.rows[0])) return toArray(inNumberedOrder(value, symmetric), symmetric);
  return toArray({ ...value, rows: value.rows.slice(1), lines: value.lines.slice(1) }, true);
}

/** `target` is the shape of the vector that goes with the matrix, which settles the axis of the epochs. */
function shapeMatrix(field: PartName, value: Value, target: number[] | undefined, ofObservations: boolean): Shaped {
  const symmetric = FIELDS[field].form === 'symmetric';
  const array = matrixArray(value, symmetric);
  const size = sizeOf(array.shape);
  if (array.shape.length > 3) throw shapeError(array, 'a matrix, or a stack of them');
  if (array.shape.length === 3) {
    const stacks = [array, withAxes(array, [2, 0, 1])];
    if (array.epochAxis === 'last') stacks.reverse();
    const fits = ({ shape: [epochs, rows, columns] }: NumericArray) =>
      symmetric
        ? rows === columns
        : !target || [`${rows}`, `${epochs},${rows}`, `${rows},${epochs}`].includes(`${target}`);
    const stack = stacks.find(fits) ?? stacks[0];
    return { array: stack, epochs: stack.shape[0] };
  }
  const isVector = squeezed(array).shape.length <= 1;
  if (isVector && symmetric && ofObservations) return { array: reshaped(array, [size]) };
  if (array.shape.length === 2 && (!symmetric || array.shape[0] === array.shape[1])) return { array };
  if (symmetric && size > 1) throw shapeError(array, 'a square matrix, or one triangle with a row for each unknown');
  // MATLAB's jsonencode writes a matrix of one row or one column as a plain list.
  return { array: reshaped(array, field === 'crossCovariance' || target?.length === 0 ? [1, size] : [size, 1]) };
}

/** Lines such as `1,5` are one column if only that has the length wanted, or if the other files say so. */
function settleCommas(field: PartName, value: Value, length: number | undefined, decimalComma: boolean): Value {
  if (value.type !== 'table' || !value.asOneColumn || value.asOneColumn.rows.length !== length) return value;
  // A float vector of whole numbers would be no problem to solve.
  if (field === 'float' || decimalComma || value.rows.some((row) => row.length !== 2)) return value.asOneColumn;
  throw badFile(`line ${value.lines[0]}: the comma may be a decimal comma or may part two columns; use decimal points`);
}

/** JSON has no infinity, so `null` stands for no bound. */
function withOpenBounds(field: PartName, value: Value): Value {
  if (value.type !== 'json' || FIELDS[field].form !== 'bound') return value;
  const open = (json: unknown): unknown => json ?? (field === 'lower' ? -Infinity : Infinity);
  return { ...value, json: Array.isArray(value.json) ? value.json.map(open) : open(value.json) };
}

function shapeVector(stored: NumericArray, length: number | undefined, epochs: number | undefined): Shaped {
  const array = squeezed(stored);
  const size = sizeOf(array.shape);
  if (array.shape.length <= 1) {
    return length === 1 && size > 1 && size === epochs
      ? { array: reshaped(array, [size, 1]), epochs }
      : { array: reshaped(array, [size]) };
  }
  const stacks = array.shape.length === 2 ? [array, withAxes(array, [1, 0])] : [];
  const [inRows, inColumns] = stacks.filter(({ shape }) => shape[1] === length);
  if (!inRows) throw shapeError(stored, `a vector${length ? ` of ${length}` : ''}, or one such row or column an epoch`);
  if (inColumns && !(epochs && array.epochAxis)) {
    throw shapeError(stored, 'a vector: as a stack it is square, so its epochs could be the rows or the columns');
  }
  const stack = inColumns && array.epochAxis === 'last' ? inColumns : inRows;
  return { array: stack, epochs: stack.shape[0] };
}

/** The solver would refuse a wrong length too, but could not say which lines were read. */
function checkLength({ lines, skipped }: Table, { array, epochs }: Shaped, length: number | undefined): void {
  const [size] = array.shape;
  if (epochs || length === undefined || size === length) return;
  const place = lines.length > 1 ? `lines ${lines[0]} to ${lines.at(-1)} hold` : `line ${lines[0]} holds`;
  const note = skipped ? `; ${quote(skipped.text)} on line ${skipped.line} was taken for a label` : '';
  throw new IntlsqError(
    'SHAPE',
    `${place} ${size} number${size === 1 ? '' : 's'}, but the matrix calls for ${length}${note}`,
  );
}

/** `tril(Q)` and `triu(Q)` fill the other half with zeros. */
function mirrorZeroHalf(matrix: number[][]): void {
  if (matrix.length !== matrix[0].length) return;
  const lowerIsZero = matrix.every((row, i) => row.every((entry, j) => j >= i || entry === 0));
  const upperIsZero = matrix.every((row, i) => row.every((entry, j) => j <= i || entry === 0));
  if (lowerIsZero === upperIsZero) return;
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j < i; j++) matrix[i][j] = matrix[j][i] = matrix[i][j] + matrix[j][i];
  }
}

function plainValue(field: PartName, array: NumericArray, isJson: boolean): unknown {
  const re = toNested(array, array.re);
  if (field === 'channel' || field === 'received') return { re, im: toNested(array, array.im) };
  if (field === 'covariance' && array.shape.length === 2 && !isJson) mirrorZeroHalf(re as number[][]);
  return re;
}

function textOf(value: Value): unknown {
  if (value.type === 'text') return value.text;
  if (value.type === 'json') return value.json;
  throw badFile('expected a name, such as qam16');
}

function inField<Result>(field: PartName, chosen: Chosen, action: (value: Value) => Result): Result {
  const { name, value } = chosen[field] ?? { name: '', value: { type: 'list', items: [] } };
  try {
    return action(value);
  } catch (error) {
    throw refusalAt(name && name !== field ? `${field} (${name})` : field, error);
  }
}

/** Matrices come first, since their sizes say how to read the vectors. */
function shapeFields(chosen: Chosen, fields: PartName[]): Map<PartName, Shaped> {
  const shaped = new Map<PartName, Shaped>();
  const add = (field: PartName, shape: (value: Value) => Shaped) =>
    inField(field, chosen, (value) => {
      const { array, epochs } = shape(value);
      if (sizeOf(array.shape) === 0) throw new IntlsqError('SHAPE', 'is empty');
      for (const length of array.shape) checkRows(length);
      if (array.shape.length - (epochs ? 1 : 0) === 2) checkLimit(array.shape.at(-1) ?? 0, LIMITS.dimension, 'columns');
      if (field !== 'channel' && field !== 'received' && array.im?.some((entry) => entry !== 0)) {
        throw badFile('holds complex numbers, which only a detection may');
      }
      shaped.set(field, { array, epochs });
    });
  const target = TARGETS.map((field) => chosen[field]?.value).find(Boolean);
  const targetShape = target?.type === 'array' ? squeezed(target).shape : undefined;
  const matrices = fields.filter((field) => ['matrix', 'symmetric'].includes(FIELDS[field].form));
  for (const field of matrices) add(field, (value) => shapeMatrix(field, value, targetShape, 'design' in chosen));

  const main = shaped.get('design') ?? shaped.get('channel') ?? shaped.get('covariance') ?? shaped.get('weight');
  const [rows, columns] = main?.array.shape.slice(-2) ?? [];
  const decimalComma = Object.values(chosen).some(({ value }) => value.type === 'table' && value.decimalComma);
  for (const field of fields.filter((field) => !matrices.includes(field))) {
    const { form } = FIELDS[field];
    const realLength = shaped.get('realCovariance')?.array.shape.at(-1);
    const length = form === 'number' ? 1 : form === 'bound' ? columns : field === 'realFloat' ? realLength : rows;
    add(field, (value) => {
      const array = toArray(settleCommas(field, withOpenBounds(field, value), length, decimalComma));
      const size = sizeOf(array.shape);
      if (form !== 'vector' && size === 1) return { array: squeezed(array) };
      if (form !== 'number') {
        const vector = shapeVector(array, length, main?.epochs);
        if (value.type === 'table') checkLength(value, vector, length);
        return vector;
      }
      if (squeezed(array).shape.length > 1 || ![...shaped.values()].some(({ epochs }) => epochs === size)) {
        throw shapeError(array, 'one number, or one an epoch');
      }
      return { array: squeezed(array), epochs: size };
    });
  }
  return shaped;
}

function commonCount(counts: [PartName, number | undefined][]): number | undefined {
  const stacked = counts.filter(([, count]) => count !== undefined && count !== 1);
  if (stacked.every(([, count]) => count === stacked[0][1])) return stacked[0]?.[1];
  const sizes = stacked.map(([field, count]) => `${field} has ${count}`).join(', ');
  throw new IntlsqError('SHAPE', `the numbers of epochs differ: ${sizes}`);
}

/** With lists, the size may change from epoch to epoch, so each is shaped alone. */
function listedEpochs(chosen: Chosen, lists: [PartName, Value[]][]): Epochs {
  const count = commonCount(lists.map(([field, items]) => [field, items.length]));
  if (count === 0) throw badFile('the list of epochs is empty');
  const at = (epoch: number) => {
    const single = { ...chosen };
    for (const [field, items] of lists) {
      single[field] = { name: chosen[field]?.name ?? '', value: items[items.length > 1 ? epoch : 0] };
    }
    const inner = epochsOf(single);
    if (inner.count) throw new IntlsqError('SHAPE', 'a list of epochs cannot be mixed with a stack of them');
    return inner.at(0);
  };
  return { count, at };
}

/** Whether 0, 1, … on top would leave a sound problem if it were dropped: a basis still tall, or observations headed alike. */
function mayHaveHeader({ rows }: Table, { basis, observations }: Chosen): boolean {
  if (basis) return rows.length > rows[0].length;
  return observations?.value.type === 'table' && `${observations.value.rows[0]}` === '0';
}

function refuseCountingHeaders(chosen: Chosen): void {
  const field = chosen.basis ? 'basis' : 'design';
  const table = chosen[field]?.value;
  if (table?.type !== 'table') return;
  const [first, ...rest] = table.rows;
  if (table.header || first.length < 2 || !isCounting(first) || !mayHaveHeader(table, chosen)) return;
  if (rest.every((row) => row.every(Number.isInteger))) return;
  throw badFile(`line ${table.lines[0]}: 0, 1, … may be a header or a row of the ${field}; give the columns names`);
}

export function epochsOf(chosen: Chosen): Epochs {
  const fields = Object.keys(chosen) as PartName[];
  const lists = fields.flatMap((field): [PartName, Value[]][] => {
    const value = chosen[field]?.value;
    return value?.type === 'list' ? [[field, value.items]] : [];
  });
  if (lists.length > 0) return listedEpochs(chosen, lists);

  refuseCountingHeaders(chosen);
  const numeric = fields.filter((field) => FIELDS[field].form !== 'text');
  const shaped = shapeFields(chosen, numeric);
  const count = commonCount([...shaped].map(([field, { epochs }]) => [field, epochs]));
  const at = (epoch: number) => {
    const record: JsonObject = {};
    if (chosen.constellation) record.constellation = inField('constellation', chosen, textOf);
    for (const [field, { array, epochs }] of shaped) {
      const single = epochs ? sliceOf(array, epochs > 1 ? epoch : 0) : array;
      record[field] = plainValue(field, single, chosen[field]?.value.type === 'json');
    }
    if (!REAL_FIELDS.some((field) => shaped.has(field))) return record;
    const { realFloat, realCovariance, crossCovariance, ...rest } = record;
    return { ...rest, real: { float: realFloat, covariance: realCovariance, crossCovariance } };
  };
  return { count, at };
}
