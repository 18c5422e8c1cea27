import { terminalSafe } from '../messages.js';
import { sizeOf } from '../values.js';
import { type Column, findColumns, flatten, place, textOf } from './columns.js';
import type { Pieces, Replay } from './encode.js';

/** A spreadsheet runs a cell that starts like a formula, even a quoted one, unless an apostrophe comes first. */
function textCell(text: string): string {
  const safe = terminalSafe(text)
    .replace(/^(?=\s*[=+\-@＝＋－＠])/, "'")
    // Where the list separator is a semicolon, a cell can start after one.
    .replace(/;(?=[\s"]{0,99}[=+\-@])/g, ";'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** `candidates_1_3` is entry 3 of candidate 1. */
function headings({ name, shape }: Column): string[] {
  return shape.reduce(
    (names, length) => names.flatMap((stem) => Array.from({ length }, (_, i) => `${stem}_${i + 1}`)),
    [name],
  );
}

function cellsOf({ shape, isText }: Column, value: unknown): string[] {
  if (isText) return [typeof value === 'number' ? String(value) : textCell(textOf(value))];
  const cells = new Array<string>(sizeOf(shape)).fill('');
  place(value, shape, (at, entry) => cells.fill(String(entry), at, at + 1));
  return cells;
}

/** One row a result, and one column a number. */
export async function* encodeCsv(replay: Replay): Pieces {
  const { columns } = await findColumns(replay);
  yield `${columns.flatMap(headings).map(textCell).join(',')}\n`;
  for await (const line of replay()) {
    const values = flatten(line);
    yield `${columns.flatMap((column) => cellsOf(column, values.get(column.name))).join(',')}\n`;
  }
}
