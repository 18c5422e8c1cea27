// Checks on names and on single values, shared by every public function that takes options.
import { IntlsqError } from '../errors.js';
import { describe, isVector } from './grid.js';

/** Whether two names differ only in case and separators, and then by one letter added, dropped, changed or swapped. */
function oneSlipApart(first: string, second: string): boolean {
  const [a, b] = [first, second].map((name) => name.toLowerCase().replace(/[-_ ]/g, ''));
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const sameFrom = (inA: number, inB: number): boolean => a.slice(inA) === b.slice(inB);
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i] && sameFrom(i + 2, i + 2);
  return sameFrom(i + 1, i + 1) || sameFrom(i + 1, i) || sameFrom(i, i + 1) || swapped;
}

/** The name in `known` that `name` was probably meant to be. */
export function intendedName(name: string, known: readonly string[]): string | undefined {
  return known.find((candidate) => oneSlipApart(name, candidate));
}

function suggest(name: string, known: readonly string[]): string {
  const intended = intendedName(name, known);
  return intended ? `did you mean "${intended}"?` : `the choices are ${known.join(', ')}`;
}

export function checkObject(what: string, value: unknown, code: 'SHAPE' | 'BAD_OPTION'): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || isVector(value)) {
    throw new IntlsqError(code, `${what} must be an object, not ${describe(value)}`);
  }
  return value as Record<string, unknown>;
}

export function refuseOption(name: string, known: readonly string[]): never {
  throw new IntlsqError('BAD_OPTION', `unknown option "${name}"; ${suggest(name, known)}`);
}

/** Refuses any key of `options` that is not in `known`. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  for (const name in checkObject('the options', options, 'BAD_OPTION')) {
    if (!known.includes(name)) refuseOption(name, known);
  }
}

/** Everyday keys of our users' records that happen to be one letter from `weight` and `lower`. */
const NO_SLIPS = ['height', 'power'];

/** An input may carry keys of its own, but not one that is a slip for a real key: that would be silently ignored. */
export function checkExtraKey(name: string, known: readonly string[]): void {
  if (known.includes(name) || NO_SLIPS.includes(name)) return;
  const intended = intendedName(name, known);
  if (intended) throw new IntlsqError('BAD_OPTION', `unknown key "${name}"; did you mean "${intended}"?`);
}

export function checkChoice<Name extends string>(name: string, value: unknown, choices: readonly Name[]): Name {
  if (choices.includes(value as Name)) return value as Name;
  const shown = typeof value === 'string' ? `"${value}"` : describe(value);
  throw new IntlsqError('BAD_OPTION', `unknown ${name} ${shown}; ${suggest(String(value), choices)}`);
}

/** `expected` finishes the sentence "… must be". */
export function refuseValue(name: string, value: unknown, expected: string): never {
  throw new IntlsqError('BAD_OPTION', `${name} must be ${expected}, not ${describe(value)}`);
}

export function checkNumber(name: string, value: unknown, least: number, greatest = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= greatest) return value;
  return refuseValue(name, value, greatest < Infinity ? `from ${least} to ${greatest}` : `a number, ${least} or more`);
}

/** Without a `greatest`, Infinity passes, as "no limit". */
export function checkWhole(name: string, value: unknown, least: number, greatest = Infinity): number {
  if (typeof value !== 'number' || !(value >= least) || value !== Math.floor(value)) {
    refuseValue(name, value, `a whole number, ${least} or more`);
  }
  return checkNumber(name, value, least, greatest);
}

export function checkFlag(name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuseValue(name, value, 'true or false');
}
