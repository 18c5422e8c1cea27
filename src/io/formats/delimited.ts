// CSV, TSV and aligned text: finds the separator and the decimal mark, and splits the lines into cells.
import { checkEntries, checkLimit, checkRows, FILE_LIMITS } from '../limits.js';
import { badFile } from '../messages.js';
import { orUnreadable, type Variable } from '../values.js';
import { type Row, readBlocks } from './blocks.js';
import { isNumber, spellingOf, toCell } from './cells.js';
import { linesOf } from './encoding.js';
import { joinComplex } from './numbers.js';

/** In order of preference. A space stands for any run of white space. */
const SEPARATORS = [',', ';', '\t', '|', ' '];
const COMMENT = /^\s*"?(?:#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|!)/;
/** The separator is judged on this many lines, spread over the file, and on the start of each. */
const SAMPLED_LINES = 100;
const SAMPLED_LENGTH = 500;

type Line = [text: string, line: number];
type Split = (text: string, separator: string) => string[] | undefined;

/** Lines without quotes, which is nearly all of them, are split directly: several times faster than a CSV parser. */
async function splitterFor(text: string): Promise<Split> {
  const parser = text.includes('"') ? await import('csv-parse/browser/esm/sync') : undefined;
  return (line, separator) => {
    const spaced = separator === ' ' ? joinComplex(line.trim()).replace(/\s+/g, ' ') : line;
    if (!parser || !line.includes('"')) return spaced.split(separator);
    try {
      return parser.parse(spaced, { delimiter: separator, relax_quotes: true, ltrim: separator > ' ' })[0] ?? [];
    } catch {
      return undefined;
    }
  };
}

/** The lines that are not blank. One that ends inside a quoted cell is joined to the next. */
function logicalLines(text: string): Line[] {
  const records: Line[] = [];
  let isOpen = false;
  for (const [content, line] of linesOf(text)) {
    const odd = content.includes('"') && content.split('"').length % 2 === 0;
    if (isOpen) records[records.length - 1][0] += ` ${content}`;
    else if (content.trim() && !/^"?sep=.?"?\s*$/i.test(content)) checkRows(records.push([content, line]));
    // A quote in the middle of a cell, as in 5" disk, opens nothing.
    if (odd) isOpen = !isOpen && /(?:^|[,;\t|])"(?:[^"]|""){0,999}$/.test(content) && !COMMENT.test(content);
  }
  if (isOpen) throw badFile(`line ${records.at(-1)?.[1]}: a quote is never closed`);
  return records;
}

function withoutRemark(text: string): string {
  return text.includes('"') ? text : text.replace(/\s(?:#(?![A-Z#])|%|\/\/|!).*/, '');
}

/** How many digits lie in cells that are numbers, and the decimal mark of those cells. */
function judge(sample: string[], separator: string, split: Split) {
  const cells = sample.flatMap((text) => split(text, separator) ?? []).map((cell) => cell.trim());
  const spelling = spellingOf(cells);
  const mark =
    spelling.mark ??
    (separator === ';' && cells.some((cell) => /\d,\d/.test(cell)) && !cells.some((cell) => /\d\.\d/.test(cell))
      ? ','
      : undefined);
  // `1 234` is two numbers rather than a grouped one, unless something else parts the cells.
  const isWhole = (cell: string) => !/\d[ \t]\d/.test(cell) || sample.some((text) => text.includes(separator));
  const numbers = cells.filter((cell) => isWhole(cell) && (isNumber(cell, '.') || isNumber(cell, ',')));
  return { ...spelling, separator, mark, digits: numbers.join('').replace(/\D/g, '').length };
}

function* rowsOf(records: Line[], dialect: ReturnType<typeof judge>, split: Split): Generator<Row> {
  let count = 0;
  for (const [text, line] of records) {
    const isComment = COMMENT.test(text);
    const content = isComment ? text.replace(COMMENT, '') : withoutRemark(text);
    const texts = split(content, dialect.separator);
    if (isComment) yield { line, isComment, cells: (texts ?? []).map((cell) => cell.trim() || null) };
    else if (!texts) throw badFile(`line ${line}: a quote is never closed`);
    else {
      count += texts.length;
      checkEntries(count);
      yield { line, cells: texts.map((cell) => toCell(cell, dialect, line)) };
    }
  }
}

export async function readDelimited(text: string): Promise<Variable[]> {
  const split = await splitterFor(text);
  const records = logicalLines(text);
  // Splitting a line allocates all its cells at once, so an overlong one is refused by its separators.
  for (const [content] of records) if (content.length > FILE_LIMITS.rows) checkRowLength(content);
  const data = records.filter(([content]) => /\d/.test(content) && !COMMENT.test(content));
  const step = Math.ceil(data.length / SAMPLED_LINES);
  const sample = data
    .filter((_, i) => i % step === 0)
    .map(([content]) => withoutRemark(content.slice(0, SAMPLED_LENGTH)));
  const dialects = SEPARATORS.map((separator) => judge(sample, separator, split));
  // A separator that never occurs explains nothing, and white space always may.
  const present = dialects.filter(
    ({ separator }) => separator === ' ' || sample.some((line) => line.includes(separator)),
  );
  const best = present.reduce((leader, dialect) => (dialect.digits > leader.digits ? dialect : leader));
  const variables = readBlocks(rowsOf(records, best, split));
  for (const { value } of variables) if (value.type === 'table') value.decimalComma = best.mark === ',';

  const spaced = dialects[SEPARATORS.indexOf(' ')];
  if (best.separator !== ',' || spaced.digits < best.digits || variables.length !== 1) return variables;
  const [{ value }] = variables;
  const other = orUnreadable(() => readBlocks(rowsOf(records, { ...spaced, mark: ',' }, split))[0]?.value);
  if (value.type === 'table' && other?.type === 'table') value.asOneColumn = other;
  return variables;
}

function checkRowLength(content: string): void {
  const cell = /[,;\t|]|\s+/g;
  for (let count = 1; cell.test(content); count++) checkLimit(count, FILE_LIMITS.rows, 'cells in one line');
}
