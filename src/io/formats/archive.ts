// Zip files: NumPy's .npz and Excel's .xlsx.
import { unzipSync } from 'fflate';
import { IntlsqError } from '../../errors.js';
import { checkRows, checkUnpacked } from '../limits.js';
import { badFile, listOf, quote } from '../messages.js';
import { orUnreadable, type Variable } from '../values.js';
import { viewOf } from './binary.js';
import { readNpy } from './npy.js';

const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let i = 0; i < bytes.length; i++) remainder = CRC_TABLE[(remainder ^ bytes[i]) & 255] ^ (remainder >>> 8);
  return ~remainder;
}

/** The checksums in the archive's directory. fflate ignores them, and a flipped bit is a wrong number. */
function listedChecksums(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  const checksums: number[] = [];
  for (let at = view.getUint32(end + 16, true); view.getUint32(at, true) === DIRECTORY_ENTRY; ) {
    checksums.push(view.getInt32(at + 16, true));
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return checksums;
}

function unzip(bytes: Uint8Array): Record<string, Uint8Array> {
  try {
    const checksums = listedChecksums(bytes);
    const names: string[] = [];
    let total = 0;
    // This pass unpacks nothing. The next allocates the declared sizes, and no more whatever the data holds.
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        total += Math.max(size, originalSize);
        checkUnpacked(total);
        checkRows(names.push(name));
        return false;
      },
    });
    const files = unzipSync(bytes);
    if (names.length === checksums.length && names.every((name, i) => crc32(files[name]) === checksums[i]))
      return files;
  } catch (error) {
    if (error instanceof IntlsqError) throw error;
  }
  throw badFile('the zip data (.npz or .xlsx) is damaged or cut short');
}

export async function readArchive(bytes: Uint8Array): Promise<Variable[]> {
  const files = unzip(bytes);
  const names = Object.keys(files);
  if (names.includes('xl/workbook.xml')) return (await import('./xlsx.js')).readXlsx(files);
  const arrays = names.filter((name) => name.endsWith('.npy'));
  if (arrays.length === 0) throw badFile(`this zip file is neither .npz nor .xlsx: it holds ${listOf(names, quote)}`);
  return arrays.map((name) => ({ name: name.slice(0, -4), value: orUnreadable(() => readNpy(files[name])) }));
}
