// MAT Level 5, uncompressed and little-endian.
import { joinBytes } from '../formats/encoding.js';
import { CLASS, ELEMENT, HEADER_BYTES, padded } from '../formats/mat-codes.js';
import { numericArray, sizeOf } from '../values.js';
import { type FilledColumn, fillColumns } from './columns.js';
import type { Pieces, Replay } from './encode.js';

const LONGEST_NAME = 63;
const ascii = new TextEncoder();

function element(type: number, data: ArrayBufferView): Uint8Array {
  const bytes = new Uint8Array(8 + padded(data.byteLength));
  bytes.set(new Uint8Array(Uint32Array.of(type, data.byteLength).buffer));
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 8);
  return bytes;
}

function matrix(arrayClass: number, name: string, shape: number[], content: Uint8Array[]): Uint8Array {
  const flags = element(ELEMENT.uint32, Uint32Array.of(arrayClass, 0));
  const head = [flags, element(ELEMENT.int32, Int32Array.from(shape)), element(ELEMENT.int8, ascii.encode(name))];
  return element(ELEMENT.matrix, joinBytes(head.concat(content)));
}

function text(value: string): Uint8Array {
  // MATLAB counts 16-bit units and SciPy counts characters, so those that take two units cannot be kept.
  const narrow = value.replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd');
  const units = Uint16Array.from(narrow, (character) => character.charCodeAt(0));
  return matrix(CLASS.char, '', [units.length ? 1 : 0, units.length], [element(ELEMENT.utf16, units)]);
}

/** Each result's entries, moved from row-major to column-major order. */
function columnMajor({ numbers, shape }: FilledColumn): Float64Array {
  const size = sizeOf(shape);
  const { strides } = numericArray(shape, 'column-major', numbers);
  const places = shape.reduce(
    (starts, length, axis) => starts.flatMap((start) => Array.from({ length }, (_, i) => start + i * strides[axis])),
    [0],
  );
  const moved = new Float64Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) moved[at - (at % size) + places[at % size]] = numbers[at];
  return moved;
}

/** One variable a key, with the results along the last axis. Text is a cell array. */
export async function* encodeMat(replay: Replay): Pieces {
  const columns = await fillColumns(replay);
  yield `${'MATLAB 5.0 MAT-file, written by intlsq'.padEnd(HEADER_BYTES - 12)}${'\0'.repeat(8)}\0\x01IM`;
  for (const column of columns) {
    const name = column.name
      .replace(/\W/g, '_')
      .replace(/^(?![A-Za-z])/, 'x')
      .slice(0, LONGEST_NAME);
    const shape = [...(column.shape.length ? column.shape : [1]), column.count];
    if (column.isText) yield matrix(CLASS.cell, name, shape, column.texts.map(text));
    else yield matrix(CLASS.double, name, shape, [element(ELEMENT.double, columnMajor(column))]);
  }
}
