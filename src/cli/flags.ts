// Flags are declared as data, from which both the parsing and the help are made.

import { parseArgs } from 'node:util';
import { IntlsqError } from '../errors.js';
import { kebabCase } from '../format.js';
import { checkChoice, checkWhole, intendedName } from '../problem/checks.js';

export interface Flag {
  /** The option's name, in camel case. The flag is the same in kebab case. */
  readonly name: string;
  readonly help: string;
  readonly short?: string;
  /** What the help calls the value. Without it the flag is a switch. */
  readonly value?: string;
  /** The switch is on by default, and is listed as `--no-name`. */
  readonly negated?: boolean;
  readonly choices?: readonly string[];
  /** From the text to the option's value. Default: the text itself. */
  readonly parse?: (text: string, flag: string) => unknown;
}

export interface FlagGroup {
  readonly title: string;
  readonly flags: readonly Flag[];
}

/** The flags that were given, by option name. */
export type FlagValues = Readonly<Record<string, unknown>>;

export const usageError = (message: string): IntlsqError => new IntlsqError('BAD_OPTION', message);

/** Undefined unless the text is a decimal number or an infinity. `Number` alone would take '' for 0. */
function numberIn(text: string): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

export function parseNumber(text: string, flag: string): number {
  const value = numberIn(text);
  if (value === undefined) throw usageError(`${flag} needs a number, not "${text}"`);
  return value;
}

export function numberFlag(name: string, value: string, help: string): Flag {
  return { name, value, help, parse: parseNumber };
}

export function choiceFlag(name: string, choices: readonly string[], help: string): Flag {
  return { name, value: 'NAME', help, choices, parse: (text, flag) => checkChoice(flag, text, choices) };
}

export function fileFlag(name: string, help: string): Flag {
  return { name, value: 'FILE', help };
}

/** A number stands for itself. Anything else names a file. */
export function numberOrFileFlag(name: string, help: string): Flag {
  return { name, value: 'X|FILE', help, parse: (text) => numberIn(text) ?? text };
}

/** Far above any machine's cores: a slip of the finger should not exhaust the memory. */
const MOST_THREADS = 1024;

export const THREADS_FLAG: Flag = {
  name: 'threads',
  value: 'N',
  help: 'the most threads to use (default: every core)',
  parse(text, flag) {
    const threads = checkWhole(flag, parseNumber(text, flag), 1);
    if (threads > MOST_THREADS) throw usageError(`${flag} must be at most ${MOST_THREADS}, not ${text}`);
    return threads;
  },
};

export const JSON_FLAG: Flag = { name: 'json', help: 'print JSON, one object a line' };

export const HELP_FLAG: Flag = { name: 'help', short: 'h', help: 'show this help' };

/** The values of `flags` that were given. */
export function valuesOf(flags: readonly Flag[], values: FlagValues): Record<string, unknown> {
  return Object.fromEntries(flags.filter(({ name }) => name in values).map(({ name }) => [name, values[name]]));
}

export function parseFlags(args: string[], flags: readonly Flag[]): { operands: string[]; values: FlagValues } {
  const spellings = new Map(flags.map((flag) => [kebabCase(flag.name), flag]));
  const options = Object.fromEntries(
    [...spellings].map(([spelling, { value, short }]) => [
      spelling,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  // Strict parsing would refuse `--lower -3`, so the checks are made here.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    const opposite = name.startsWith('no-') ? spellings.get(name.slice(3)) : undefined;
    const flag = spellings.get(name) ?? (opposite?.value ? undefined : opposite);
    if (flag === undefined) throw unknownFlag(rawName, [...spellings.keys()]);
    if (flag.value === undefined) {
      if (value !== undefined) throw usageError(`${rawName} takes no value`);
      values[flag.name] = flag !== opposite;
    } else {
      if (!value || (!token.inlineValue && value.startsWith('--'))) throw usageError(`${rawName} needs a value`);
      if (flag.name in values) throw usageError(`${rawName} is given twice`);
      values[flag.name] = flag.parse ? flag.parse(value, rawName) : value;
    }
  }
  return { operands: positionals, values };
}

function unknownFlag(given: string, known: string[]): IntlsqError {
  const name = given.replace(/^-+/, '');
  const intended = intendedName(name, known) ?? known.find((other) => name.length > 2 && other.includes(name));
  return usageError(`unknown option ${given}; ${intended ? `did you mean --${intended}?` : '--help lists them'}`);
}
