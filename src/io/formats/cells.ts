// One cell of a table: a number, a label, or nothing.
import { badFile, quote, refusalAt } from '../messages.js';
import type { Entry } from '../values.js';
import { type DecimalMark, parseNumber } from './numbers.js';

export type Cell = Entry | string;

/** `1,234`, which is a thousand times more in some countries than in others. */
const EITHER_WAY = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
const DATE_OR_TIME = /^\d{1,4}([-/.])\d\d?\1\d{2,4}\b|^\d\d?:\d\d/;

/** How a file spells its numbers, as far as its cells show. */
export interface Spelling {
  mark: DecimalMark | undefined;
  /** Some cell plainly has a thousands separator, so `1,234` may have one too. */
  groups: boolean;
}

export function spellingOf(texts: readonly string[]): Spelling {
  const groups = texts.some((text) => /\d(?:,\d{3}\.|\.\d{3},|([.,])\d{3}\1)\d/.test(text));
  return { mark: decimalMarkOf(texts), groups };
}

function decimalMarkOf(texts: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  for (const text of texts.map((text) => text.trim())) {
    if (EITHER_WAY.test(text) || !/[.,]/.test(text)) continue;
    lead += Number(isNumber(text, '.')) - Number(isNumber(text, ','));
  }
  return lead > 0 ? '.' : lead < 0 ? ',' : undefined;
}

export function isNumber(text: string, mark: DecimalMark): boolean {
  try {
    return parseNumber(text, mark) !== undefined;
  } catch {
    // An integer that is too long is refused later, with its line.
    return true;
  }
}

export function toCell(untrimmed: string, { mark, groups }: Spelling, line: number): Cell {
  const text = untrimmed.trim();
  if (!text) return null;
  try {
    const [other, name] = mark === ',' ? ['.', 'point'] : [',', 'comma'];
    if (!(mark && groups) && text.includes(other) && EITHER_WAY.test(text)) {
      throw badFile(
        `in ${quote(text)} the ${name} may mark decimals or thousands; use decimal points, and no grouping`,
      );
    }
    // A spreadsheet keeps a number as text with '1.5 or ="1.5".
    return parseNumber(text, mark) ?? parseNumber(text.replace(/^'|^="|"$/g, ''), mark) ?? text;
  } catch (error) {
    throw refusalAt(`line ${line}`, error);
  }
}

/** Text that stands where a number should be, and so must never be dropped as a label: `1.2.3`, `4x`, `N/A`, `***`. */
export function isFailedNumber(text: string): boolean {
  if (DATE_OR_TIME.test(text)) return false;
  return /^(?:[-+−(<>~$€£]?[.,]?\d[\d.,;'\sdDeE+-]*\S{0,2}|n\/?a|null|none|#[A-Z/0]+[!?]|#N\/A|#{2,}|\*{2,}|[-?.…])$/i.test(
    text.slice(0, 200),
  );
}
