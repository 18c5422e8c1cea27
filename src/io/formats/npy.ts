// NumPy's .npy, versions 1 to 3, as `numpy.lib.format` describes it.
import { checkEntries, checkNesting, checkRows } from '../limits.js';
import { badFile, quote } from '../messages.js';
import { numericArray, sizeOf, type Value } from '../values.js';
import { readNumbers, textOfCodes, viewOf } from './binary.js';

/** NumPy's own reader stops at 10,000. */
const LONGEST_HEADER = 1 << 16;

function readHeader(bytes: Uint8Array): { type: string; shape: number[]; fortranOrder: boolean; data: Uint8Array } {
  if (bytes.length < 12) throw badFile('the .npy file is cut short');
  const start = bytes[6] === 1 ? 10 : 12;
  const length = bytes[6] === 1 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, LONGEST_HEADER)));
  const type = /'descr':\s*(\[|'[^']*')/.exec(header)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const sizes = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (!type || !order || sizes === undefined || bytes[start + length - 1] !== 10) {
    throw badFile('the .npy header is damaged or cut short');
  }
  if (type === '[') throw badFile('a structured array is not read; save each field with numpy.savez');
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  checkNesting(shape.length);
  return { type: type.slice(1, -1), shape, fortranOrder: order === 'True', data: bytes.subarray(start + length) };
}

export function readNpy(bytes: Uint8Array): Value {
  const { type, shape, fortranOrder, data } = readHeader(bytes);
  if (type.includes('O')) throw badFile('an array of Python objects (a pickle) is not read; save plain numeric arrays');
  const [, order, kind, digits] = /^([<>|=])([biufcUS])([1-9]\d*)$/.exec(type) ?? [];
  if (!kind) throw badFile(`the NumPy type ${quote(type)} is not read; convert it to float64`);
  const [little, count, width] = [order !== '>', sizeOf(shape), Number(digits) * (kind === 'U' ? 4 : 1)];
  checkEntries(count);
  if (data.length !== count * width) {
    const cause = data.length < count * width ? 'is cut short' : 'holds more than one array (use numpy.savez)';
    throw badFile(
      `the .npy file ${cause}: ${shape.join(' × ')} needs ${count * width} bytes, and it has ${data.length}`,
    );
  }
  if (kind === 'U' || kind === 'S') {
    checkRows(count);
    const items = Array.from({ length: count }, (_, i): Value => {
      const codes = readNumbers(data.subarray(i * width, (i + 1) * width), kind === 'U' ? 'u4' : 'u1', little);
      return { type: 'text', text: textOfCodes(codes) };
    });
    return count === 1 ? items[0] : { type: 'list', items };
  }
  const step = kind === 'c' ? 2 : 1;
  const stored = kind.replace('c', 'f').replace('b', 'u') + width / step;
  const array = numericArray(
    shape,
    fortranOrder ? 'column-major' : 'row-major',
    readNumbers(data, stored, little, step),
  );
  const im = kind === 'c' ? readNumbers(data.subarray(width / 2), stored, little, 2) : undefined;
  return { ...array, im, epochAxis: 'first' };
}
