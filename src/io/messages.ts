import { IntlsqError } from '../errors.js';
import type { Origin } from './types.js';

const QUOTED_LENGTH = 40;
const LISTED_ITEMS = 12;

/** Text that cannot move the cursor, recolour or reorder a terminal: such characters are spelt as `\u001b`. */
export function terminalSafe(text: string): string {
  return text.replace(
    /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Where a record came from, as text for a message: for example `day.jsonl, line 12`. */
export function describeOrigin({ file, line, item, epoch }: Origin): string {
  const places = [file, line && `line ${line}`, item && `item ${item}`, epoch && `epoch ${epoch}`];
  return terminalSafe(places.filter(Boolean).join(', '));
}

/** A piece of a file, fit for a message. */
export function quote(text: string): string {
  return `"${terminalSafe(text.slice(0, QUOTED_LENGTH))}${text.length > QUOTED_LENGTH ? '…' : ''}"`;
}

export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const more = items.length > LISTED_ITEMS ? ` and ${items.length - LISTED_ITEMS} more` : '';
  return items.slice(0, LISTED_ITEMS).map(describe).join(', ') + more;
}

export function badFile(message: string): IntlsqError {
  return new IntlsqError('BAD_FILE', message);
}

/** Lets a fault of the program through, so that it is never passed off as a fault of the file. */
export function refusal(error: unknown): IntlsqError {
  if (error instanceof IntlsqError) return error;
  throw error;
}

/** The same refusal, with its place in front. */
export function refusalAt(place: string | undefined, error: unknown): IntlsqError {
  const { code, message } = refusal(error);
  return new IntlsqError(code, place ? `${terminalSafe(place)}: ${message}` : message);
}

/** The number of the line that holds `position`. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
