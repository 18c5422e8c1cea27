import { strFromU8, strToU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { checkEntries, checkRows } from '../limits.js';
import { badFile, quote } from '../messages.js';
import { isKnownName } from '../records/names.js';
import { orUnreadable, type Variable } from '../values.js';
import { type Row, readBlocks } from './blocks.js';
import { spellingOf, toCell } from './cells.js';

/** The reader pads every row to the widest, so one far cell could fill the memory. */
function checkExtent(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)([^"']*)/g)) {
    rows = Math.max(rows, Number(digits) || 0);
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + (letter.charCodeAt(0) & 31), 0),
    );
  }
  checkRows(rows);
  return rows * columns;
}

/** The reader takes `#DIV/0!` and a formula never calculated for empty cells. As text, they are refused by place. */
function withErrorsAsText(xml: string): string {
  return xml
    .replaceAll(' t="e"', ' t="str"')
    .replace(/<c (r="\w+")[^<>]*><f>[^<]*<\/f>(?:<v ?\/>|<v><\/v>)?<\/c>/g, (cell, place) =>
      cell.includes('t="str"') ? cell : `<c ${place} t="str"><v>#UNCALCULATED!</v></c>`,
    );
}

function rowsOf(data: unknown[][]): Row[] {
  const texts = data.flatMap((row) => row.filter((cell) => typeof cell === 'string'));
  const spelling = spellingOf(texts);
  return data.map((row, index) => ({
    line: index + 1,
    cells: row.map((cell) => {
      if (cell === null || typeof cell === 'number') return cell;
      return toCell(
        cell instanceof Date ? (cell.toJSON() ?? 'a date').slice(0, 10) : String(cell),
        spelling,
        index + 1,
      );
    }),
  }));
}

/** The blocks of every sheet. A sheet with one block lends it its name, unless the block has a better one. */
export async function readXlsx(files: Record<string, Uint8Array>): Promise<Variable[]> {
  let cells = 0;
  const checked = Object.entries(files).map(([name, bytes]) => {
    if (!/^xl\/.*\.xml$/.test(name)) return [name, bytes];
    const xml = strFromU8(bytes);
    if (!xml.includes('sheetData')) return [name, bytes];
    cells += checkExtent(xml);
    checkEntries(cells);
    return [name, strToU8(withErrorsAsText(xml))];
  });
  const stored = zipSync(Object.fromEntries(checked), { level: 0 });
  const sheets = await readWorkbook(stored.buffer as ArrayBuffer).catch((error: unknown) => {
    throw badFile(`the workbook cannot be read: ${quote(error instanceof Error ? error.message : String(error))}`);
  });
  return sheets.flatMap(({ sheet, data }) => {
    if (!data) throw badFile(`the sheet ${quote(`${sheet}`)} is damaged or cut short`);
    let blocks: Variable[] = [];
    // A sheet of notes is no fault, unless it is the one asked for.
    const fault = orUnreadable(() => {
      blocks = readBlocks(rowsOf(data));
    });
    if (fault) return [{ name: sheet, value: fault }];
    return blocks.length === 1 && !isKnownName(blocks[0].name) ? [{ ...blocks[0], name: sheet }] : blocks;
  });
}
