// Stored numbers of any width and byte order, as doubles.
import { checkEntries } from '../limits.js';
import { badFile } from '../messages.js';
import { inexactInteger } from './numbers.js';

function exactly(integer: bigint): number {
  if (BigInt(Number(integer)) !== integer) throw inexactInteger(String(integer));
  return Number(integer);
}

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const special = fraction ? Number.NaN : Infinity;
  const size = exponent === 31 ? special : exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14;
  return bits >> 15 ? -size : size;
}

/** By NumPy's names: signed, unsigned or floating, then the bytes. */
const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => exactly(view.getBigInt64(at, little)),
  u8: (view, at, little) => exactly(view.getBigUint64(at, little)),
  f2: (view, at, little) => half(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The numbers that fill `bytes`. With `step` 2, every other one: a part of interleaved complex numbers. */
export function readNumbers(bytes: Uint8Array, type: string | undefined, little: boolean, step = 1): Float64Array {
  if (!type || !Object.hasOwn(READERS, type)) throw badFile('its numbers are stored in a type that is not read');
  const [read, width, view] = [READERS[type], Number(type[1]), viewOf(bytes)];
  const count = Math.ceil(Math.floor(bytes.length / width) / step);
  checkEntries(count);
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = read(view, i * step * width, little);
  return numbers;
}

/** Text from character codes, up to the first zero. */
export function textOfCodes(codes: Iterable<number>): string {
  let text = '';
  for (const code of codes) {
    // Text here is only ever a name or an id.
    if (code === 0 || text.length > 1000) break;
    text += Number.isInteger(code) && code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  }
  return text;
}
