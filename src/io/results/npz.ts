// NumPy's format, version 1.0, as `numpy.lib.format` describes it. Nothing needs pickle.
import { zipSync } from 'fflate';
import { joinBytes } from '../formats/encoding.js';
import { checkOutputSize, type FilledColumn, fillColumns } from './columns.js';
import type { Pieces, Replay } from './encode.js';

const PREAMBLE_BYTES = 10;
const ALIGNMENT = 64;

function npy(type: string, shape: number[], data: Float64Array | Uint32Array): Uint8Array {
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = Math.ceil((PREAMBLE_BYTES + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - PREAMBLE_BYTES;
  const header = `\x93NUMPY\x01\0${String.fromCharCode(length & 255, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return joinBytes([Uint8Array.from(header, (character) => character.charCodeAt(0)), new Uint8Array(data.buffer)]);
}

function encodeColumn({ isText, texts, numbers, count, shape }: FilledColumn): Uint8Array {
  if (!isText) return npy('<f8', [count, ...shape], numbers);
  const width = texts.reduce((widest, text) => Math.max(widest, text.length), 1);
  checkOutputSize(count * width);
  const points = new Uint32Array(count * width);
  for (const [i, text] of texts.entries())
    points.set(
      Array.from(text, (character) => character.codePointAt(0) ?? 0),
      i * width,
    );
  return npy(`<U${width}`, [count], points);
}

/** One array a key, with the results along the first axis. */
export async function* encodeNpz(replay: Replay): Pieces {
  const columns = await fillColumns(replay);
  yield zipSync(Object.fromEntries(columns.map((column) => [`${column.name}.npy`, encodeColumn(column)])), {
    level: 1,
  });
}
