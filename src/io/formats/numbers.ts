// Numbers as programs and people spell them.
import { IntlsqError } from '../../errors.js';
import { quote } from '../messages.js';
import type { Complex } from '../values.js';

export type DecimalMark = '.' | ',';

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};
/** No number is spelt longer: 309 digits before the point, and as many after. */
const LONGEST = 700;

export function inexactInteger(digits: string): IntlsqError {
  return new IntlsqError('OUT_OF_RANGE', `the integer ${quote(digits)} is past 2^53, so a double would round it`);
}

function parsePlain(text: string): number | undefined {
  if (!PLAIN.test(text)) return undefined;
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[.eE]/.test(text)) return value;
  if (Number.isFinite(value) && BigInt(value) === BigInt(text)) return value;
  throw inexactInteger(text);
}

function parseReal(text: string, mark: DecimalMark): number | undefined {
  if (/^[-+]?(?:inf|infinity|∞)$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  if (/^[-+]?nan$/i.test(text)) return Number.NaN;
  const ungrouped = GROUPED[mark].test(text) ? text.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '') : text;
  if (mark === ',' && ungrouped.includes('.')) return undefined;
  // Fortran writes 1.0D+03, and drops the letter before an exponent of three digits: 0.1-100.
  const spelt = ungrouped.replace(mark, '.').replace(/[dD]/, 'e');
  return parsePlain(spelt.replace(/^([-+]?\d?\.\d+)([-+]\d{3})$/, '$1e$2'));
}

function parseComplex(text: string, mark: DecimalMark): Complex | undefined {
  const body = /^\(?([^()]*[\d.fn])\*?(?:[ij]|im)\)?$/i.exec(text.replace(/\s/g, '').replace('+-', '-'))?.[1];
  if (body === undefined) return undefined;
  const [, real = '0', imaginary = body] = /^(.*[^eEdD])([-+].*)$/.exec(body) ?? [];
  const re = parseReal(real, mark);
  const im = parseReal(imaginary, mark);
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** The number that `text` spells, if any. An integer that a double would round is an error. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number | Complex | undefined {
  const plain = mark === '.' ? parsePlain(text) : undefined;
  if (plain !== undefined || text.length > LONGEST) return plain;
  const ascii = text
    .replace(/[\u2010-\u2015\u2212\ufe63]/g, '-')
    .replace(/[\uff0b-\uff19]/g, (fullWidth) => fullWidth.normalize('NFKC'));
  return parseReal(ascii, mark) ?? parseComplex(ascii, mark);
}

/** MATLAB and Octave print `1 + 2i`, which would otherwise split at its spaces. */
export function joinComplex(text: string): string {
  return text.replace(/(?<=[\d.]) {1,9}([-+]) {1,9}(?=[\d.][\d.eE+-]{0,40}[ij]\b)/g, '$1');
}
