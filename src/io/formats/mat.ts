// MAT Level 5 (`save -v6` and `-v7`), after MathWorks' "MAT-File Format".
import { checkNesting, checkRows } from '../limits.js';
import { badFile } from '../messages.js';
import { orUnreadable, sizeOf, type Value, type Variable } from '../values.js';
import { readNumbers, textOfCodes, viewOf } from './binary.js';
import { inflate } from './inflate.js';
import { CLASS, COMPLEX_FLAG, ELEMENT, HEADER_BYTES, padded } from './mat-codes.js';
import { listValue, matlabArray, within } from './matlab.js';

/** How each type of element stores a number. MATLAB keeps doubles that are whole in the narrowest that fits. */
const STORAGE: Record<number, string> = {
  ...{ 1: 'i1', 2: 'u1', 3: 'i2', 4: 'u2', 5: 'i4', 6: 'u4', 7: 'f4', 9: 'f8' },
  ...{ 12: 'i8', 13: 'u8', 16: 'u1', 17: 'u2', 18: 'u4' },
};

interface Element {
  type: number;
  data: Uint8Array;
}

/** A run of data elements. */
class Elements {
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly file: { little: boolean; arrays: number },
  ) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  next(): Element {
    const { bytes, at } = this;
    if (at + 8 > bytes.length) throw badFile('the MAT file is cut short or damaged');
    const [tag, size] = [at, at + 4].map((offset) => viewOf(bytes).getUint32(offset, this.file.little));
    // Up to four bytes of data share the eight of the tag.
    const isSmall = tag >>> 16 > 0;
    const [type, start, length] = isSmall ? [tag & 0xffff, at + 4, tag >>> 16] : [tag, at + 8, size];
    if (start + length > (isSmall ? at + 8 : bytes.length)) throw badFile('the MAT file is cut short or damaged');
    this.at = isSmall ? at + 8 : start + (type === ELEMENT.compressed ? length : padded(length));
    return { type, data: bytes.subarray(start, start + length) };
  }

  numbers({ type, data } = this.next()): Float64Array {
    return readNumbers(data, STORAGE[type], this.file.little);
  }
}

function readText(elements: Elements, [rows]: number[]): Value {
  const element = elements.next();
  if (rows <= 1 && element.type === ELEMENT.utf8) return { type: 'text', text: new TextDecoder().decode(element.data) };
  const codes = elements.numbers(element);
  if (rows <= 1) return { type: 'text', text: textOfCodes(codes) };
  checkRows(rows);
  const columns = Math.floor(codes.length / rows);
  const row = (i: number) => textOfCodes(Array.from({ length: columns }, (_, j) => codes[i + j * rows])).trimEnd();
  return { type: 'list', items: Array.from({ length: columns && rows }, (_, i) => ({ type: 'text', text: row(i) })) };
}

/** Compressed sparse columns: the row of each entry, and where each column starts among them. */
function readSparse(elements: Elements, shape: number[], isComplex: boolean): Value {
  const [rows, starts, re] = [elements.numbers(), elements.numbers(), elements.numbers()];
  const ascending = starts.every((start, j) => start >= (starts[j - 1] ?? 0) && start <= rows.length);
  if (shape.length !== 2 || starts.length !== shape[1] + 1 || !ascending) throw badFile('the sparse matrix is damaged');
  const columns = new Float64Array(starts[shape[1]]);
  for (let j = 0; j < shape[1]; j++) columns.fill(j, starts[j], starts[j + 1]);
  return { type: 'sparse', shape, rows, columns, re, im: isComplex ? elements.numbers() : undefined };
}

function readCells(elements: Elements, count: number, depth: number): Variable[][] {
  checkRows(count);
  return Array.from({ length: count }, () => readMatrix(elements.next(), elements, depth + 1));
}

/** Each field is a variable. In an array of structures, it is a list with an item an epoch. */
function readStructure(elements: Elements, count: number, depth: number): Variable[] {
  const [nameLength] = elements.numbers();
  const names = elements.next().data;
  const fieldCount = names.length && names.length / nameLength;
  if (!Number.isInteger(fieldCount) || fieldCount < 0) throw badFile('the structure is damaged');
  checkRows(fieldCount);
  const cells = readCells(elements, count * fieldCount, depth);
  return Array.from({ length: count && fieldCount }, (_, field) => {
    const name = textOfCodes(names.subarray(field * nameLength, (field + 1) * nameLength));
    if (count === 1) return within(name, cells[field]);
    return [{ name, value: listValue(Array.from({ length: count }, (_, epoch) => cells[epoch * fieldCount + field])) }];
  }).flat();
}

function readContent(elements: Elements, flags: number, shape: number[], depth: number): Value | Variable[] {
  const [arrayClass, isComplex] = [flags & 0xff, (flags & COMPLEX_FLAG) !== 0];
  if (arrayClass === CLASS.struct) return readStructure(elements, sizeOf(shape), depth);
  if (arrayClass === CLASS.cell) return listValue(readCells(elements, sizeOf(shape), depth));
  if (arrayClass === CLASS.char) return readText(elements, shape);
  if (arrayClass === CLASS.sparse) return readSparse(elements, shape, isComplex);
  if (arrayClass < CLASS.double || arrayClass > CLASS.uint64) throw badFile('an object; save a numeric array instead');
  return matlabArray(shape, elements.numbers(), isComplex ? elements.numbers() : undefined);
}

function readMatrix({ type, data }: Element, { file }: Elements, depth: number): Variable[] {
  if (type !== ELEMENT.matrix) throw badFile('the MAT file is damaged: an array was expected');
  checkNesting(depth);
  checkRows(++file.arrays);
  if (data.length === 0) return [{ name: '', value: matlabArray([0, 0], new Float64Array()) }];
  const elements = new Elements(data, file);
  const [flags] = elements.numbers();
  // Tables, strings and other objects have no dimensions here.
  const sizes = (flags & 0xff) === CLASS.opaque ? new Float64Array() : elements.numbers();
  checkNesting(sizes.length);
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) throw badFile('the MAT file has a damaged size');
  const name = textOfCodes(elements.next().data);
  const content = orUnreadable(() => readContent(elements, flags, [...sizes], depth));
  return Array.isArray(content) ? within(name, content) : [{ name, value: content }];
}

export async function readMat(bytes: Uint8Array): Promise<Variable[]> {
  if (bytes.length < HEADER_BYTES) throw badFile('the MAT file is cut short');
  const file = { little: bytes[HEADER_BYTES - 1] === 'M'.charCodeAt(0), arrays: 0 };
  const elements = new Elements(bytes.subarray(HEADER_BYTES), file);
  const variables: Variable[][] = [];
  let unpacked = 0;
  while (!elements.done) {
    let element = elements.next();
    if (element.type === ELEMENT.compressed) {
      const inflated = await inflate(element.data, 'deflate', unpacked);
      unpacked += inflated.length;
      element = new Elements(inflated, file).next();
    }
    variables.push(readMatrix(element, elements, 0));
  }
  // MATLAB keeps the insides of its objects in a last array without a name.
  return variables.flat().filter(({ name }) => name);
}
