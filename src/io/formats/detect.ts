// Tells the format from the content, and loads its reader only then.
import { checkBytes } from '../limits.js';
import { badFile } from '../messages.js';
import type { Source } from '../types.js';
import type { Variable } from '../values.js';
import { cleanText, decodeText, isGzip, startsWith } from './encoding.js';
import { isJsonLines, parseJson } from './json.js';

export type Contents =
  { type: 'lines'; text: string } | { type: 'json'; values: unknown[] } | { type: 'variables'; variables: Variable[] };

const RESAVE_MAT = "in MATLAB or Octave, save it again with save('file.mat', '-v7')";
const UNSUPPORTED: [signature: string, message: string][] = [
  ['MATLAB 7.3', `this is a MAT 7.3 (HDF5) file; ${RESAVE_MAT}`],
  ['\x89HDF', `this is an HDF5 file; ${RESAVE_MAT}`],
  ['Octave-1-', `this is Octave's own binary format; ${RESAVE_MAT}`],
  ['\xd0\xcf\x11\xe0', 'this is an old or password-protected Excel file; save it as .xlsx or CSV'],
  ['\xfd7zXZ', 'this is compressed with xz; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'this is compressed with zstd; unpack it, or use gzip'],
  ['%%MatrixMarket', 'this is a Matrix Market file; save the full matrix as CSV, .npy or .mat'],
  ['BZh9', 'this is compressed with bzip2; unpack it, or use gzip'],
];

function refuseUnsupported(opensWith: (signature: string) => boolean): void {
  for (const [signature, message] of UNSUPPORTED) if (opensWith(signature)) throw badFile(message);
}

/** The text at the start of a Level 5 file is free, but its version and byte order are not. */
function isMat(bytes: Uint8Array): boolean {
  const mark = bytes.subarray(124, 128);
  return startsWith(mark, '\0\x01IM') || startsWith(mark, '\x01\0MI') || startsWith(bytes, 'MATLAB 5.0 MAT-file');
}

async function readBinary(bytes: Uint8Array): Promise<Variable[] | undefined> {
  refuseUnsupported((signature) => startsWith(bytes, signature));
  if (isMat(bytes)) return (await import('./mat.js')).readMat(bytes);
  if (startsWith(bytes, '\x93NUMPY')) return [{ name: '', value: (await import('./npy.js')).readNpy(bytes) }];
  if (startsWith(bytes, 'PK\x03\x04')) return (await import('./archive.js')).readArchive(bytes);
  return undefined;
}

async function readText(text: string, name?: string): Promise<Contents> {
  if (!text.trim()) throw badFile('the input is empty');
  refuseUnsupported((signature) => text.startsWith(signature));
  if (isJsonLines(text, name)) return { type: 'lines', text };
  if (text.includes('\0'))
    throw badFile(`not text, nor a MAT Level 5, .npy, .npz or .xlsx file; if MAT, ${RESAVE_MAT}`);
  const opensObject = /^\s*(?:(?:(?:\/\/|#).*\n|\/\*[^*]*\*+\/)\s*){0,999}(?:\[\s*)?\{/.test(text);
  // Lists of numbers alone are left to the reader of brackets, which also knows MATLAB's and fplll's.
  const opensList = /^[\s[]*\[\s*["\]]/.test(text) || (/^\s*\[/.test(text) && /[[,]\s{0,99}null\b/.test(text));
  if (opensObject || opensList) return { type: 'json', values: parseJson(text) };
  const variables = await (await import('./text.js')).readPlainText(text);
  return { type: 'variables', variables };
}

export async function readContents({ content, name }: Source): Promise<Contents> {
  checkBytes(content.length);
  if (typeof content === 'string') return readText(cleanText(content), name);
  const bytes = isGzip(content) ? await (await import('./inflate.js')).inflate(content, 'gzip') : content;
  const variables = await readBinary(bytes);
  return variables ? { type: 'variables', variables } : readText(cleanText(decodeText(bytes)), name);
}
