import { IntlsqError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** The largest files accepted, beside `LIMITS`. Each is checked before anything of that size is allocated. */
export const FILE_LIMITS = Object.freeze({
  /** Bytes of a file that is read whole, or of one line of JSON Lines. It holds 4000 × 4000 numbers as text. */
  bytes: 400_000_000,
  /** Bytes that come out of one compressed file. */
  unpackedBytes: 400_000_000,
  /** Lists, objects or structures inside one another. */
  nesting: 32,
  /** Rows of a table, or lists, objects and cells in one file. Each costs far more memory than a number. */
  rows: 1_000_000,
  /** Keys of one JSON object, or variables and blocks of numbers in one text file or sheet. */
  variables: 100_000,
});

export function checkLimit(count: number, limit: number, what: string, advice = ''): void {
  if (count <= limit) return;
  throw new IntlsqError('TOO_LARGE', `more than the limit of ${limit.toLocaleString('en-US')} ${what}${advice}`);
}

export function checkBytes(count: number): void {
  checkLimit(count, FILE_LIMITS.bytes, 'bytes in one piece', '; JSON Lines, one problem a line, may have any length');
}

export function checkEntries(count: number): void {
  checkLimit(count, LIMITS.entries, 'numbers in one array');
}

export function checkNesting(depth: number): void {
  checkLimit(depth, FILE_LIMITS.nesting, 'levels of nesting');
}

export function checkRows(count: number): void {
  checkLimit(count, FILE_LIMITS.rows, 'rows, lists or cells');
}

export function checkVariables(count: number): void {
  checkLimit(count, FILE_LIMITS.variables, 'keys, variables or blocks of numbers');
}

export function checkUnpacked(count: number): void {
  checkLimit(count, FILE_LIMITS.unpackedBytes, 'bytes once unpacked');
}
