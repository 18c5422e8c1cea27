// Finds the blocks of numbers in a table or a sheet, among its titles, names, headers, row labels and comments.
import { checkVariables } from '../limits.js';
import { badFile, quote } from '../messages.js';
import { toArray } from '../records/arrays.js';
import { isKnownName } from '../records/names.js';
import { type Entry, orUnreadable, type Table, type Variable } from '../values.js';
import { type Cell, isFailedNumber } from './cells.js';

export interface Row {
  line: number;
  cells: Cell[];
  isComment?: boolean;
}

interface Block {
  /** The rows of text above the numbers. */
  above: Row[];
  rows: Row[];
}

const INDEX_HEADING = /^(?:#|no\.?|nr\.?|id|idx|index|row|epoch|prn|sat|satellite|unnamed: 0)$/i;
const SUMMARY_LABEL = /^(?:(?:grand |sub)?totals?|sum|mean|average):?$/i;

const isText = (cell: Cell | undefined): cell is string => typeof cell === 'string';
const isNumeric = (cell: Cell | undefined) => cell !== null && cell !== undefined && !isText(cell);
const firstNumber = ({ cells }: Row) => cells.findIndex(isNumeric);
const filled = ({ cells }: Row) => cells.filter((cell) => cell !== null);

/** The text before a row's first number. */
function labelOf(row: Row): string {
  return row.cells.slice(0, firstNumber(row)).filter(isText).join(' ');
}

/** A field's name, if a row of text holds only that. */
function nameIn(row: Row): string | undefined {
  const text = filled(row)
    .join(' ')
    .replace(/\s*[:=]$/, '');
  const isAssignment = /^\w+ =$/.test(filled(row).join(' '));
  // `Q,a` and `a, ,Q` are headers, though they might be joined into a name.
  const isHeader = filled(row).filter((cell) => isText(cell) && isKnownName(cell)).length > 1;
  return !isHeader && (isAssignment || isKnownName(text)) ? text : undefined;
}

/** A row with no number, but laid out as one that should have them: `N/A, N/A`, or `G02, N/A` below `G01, 1.5`. */
function isFailedRow({ cells }: Row, previous: Row | undefined): boolean {
  const labels = previous?.cells.length === cells.length ? Math.max(0, firstNumber(previous)) : 0;
  return cells.slice(labels).every((cell) => cell === null || isFailedNumber(`${cell}`));
}

/** Text starts a new block, except a comment that names no field. Blank rows part nothing. */
function splitAtText(rows: Iterable<Row>): Block[] {
  const blocks: Block[] = [{ above: [], rows: [] }];
  for (const row of rows) {
    while (row.cells.at(-1) === null) row.cells.pop();
    if (row.cells.length === 0) continue;
    const block = blocks[blocks.length - 1];
    const isData = row.cells.some(isNumeric) || isFailedRow(row, block.rows.at(-1));
    if (isData && !row.isComment) block.rows.push(row);
    else if (block.rows.length === 0) block.above.push(row);
    else if (!row.isComment || nameIn(row)) checkVariables(blocks.push({ above: [row], rows: [] }));
  }
  return blocks.filter(({ rows }) => rows.length > 0);
}

/** Rows such as `Epoch 12 of 2024` hold numbers, but are laid out unlike the rows below them. */
function liftTitles({ above, rows }: Block): Block {
  const last = rows[rows.length - 1];
  const isTitle = (row: Row) => {
    const [first] = filled(row);
    if (!isText(first) || isFailedNumber(first) || isKnownName(labelOf(row))) return false;
    const hasProse =
      row.cells.slice(firstNumber(row)).some(isText) && !last.cells.slice(firstNumber(last)).some(isText);
    const isUnlike =
      row.cells.length !== last.cells.length && (firstNumber(row) !== firstNumber(last) || !labelOf(last));
    return isUnlike || hasProse || (isKnownName(labelOf(last)) && rows.length > 2 && !labelOf(rows[1]));
  };
  const count = rows.findIndex((row) => row === last || !isTitle(row));
  return { above: above.concat(rows.slice(0, count)), rows: rows.slice(count) };
}

/** `a, 1, 2` then `Q, 3, 4` and `, 5, 6`: names in the margin, rather than a label for each row. */
function splitAtNames(block: Block): (Block & { name?: string })[] {
  const labels = block.rows.map((row) => labelOf(row).replace(/\s*[:=]$/, ''));
  const heading = block.above.at(-1);
  const repeatsHeader =
    heading && labels.length > 1 && labels.every((label, i) => label === filled(heading).at(i - labels.length));
  const isNames = (label: string, i: number) => !label || isKnownName(label) || /[:=]$/.test(labelOf(block.rows[i]));
  if (!labels[0] || repeatsHeader || !labels.every(isNames)) return [block];
  const blocks: (Block & { name: string })[] = [];
  for (const [i, row] of block.rows.entries()) {
    if (labels[i] && labels[i] !== blocks.at(-1)?.name) blocks.push({ name: labels[i], above: [], rows: [] });
    checkVariables(blocks.length);
    blocks[blocks.length - 1].rows.push({ ...row, cells: row.cells.slice(Math.max(0, firstNumber(row))) });
  }
  return blocks;
}

/** Fortran programs write the size first: `3`, or `3 3`. */
function withoutSizeRow(rows: Row[]): Row[] {
  const [height, width = height, more] = filled(rows[0]);
  const rest = rows.slice(1);
  const fits = more === undefined && height === rest.length && rest.every((row) => filled(row).length === width);
  return fits && rest.length > 0 && filled(rows[0]).length !== width ? rest : rows;
}

/** A header of 0, 1, 2 or 1, 2, 3 over a column of row numbers or labels, with an empty corner. */
function hasCountingHeader(rows: Row[]): boolean {
  const [first, second] = rows;
  const counts = filled(first);
  if (!second || (counts[0] !== 0 && counts[0] !== 1) || !counts.every((cell, i) => cell === Number(counts[0]) + i))
    return false;
  const isLabelled = (row: Row, i: number) => labelOf(row) || filled(row)[0] === Number(counts[0]) + i;
  return rows.slice(1).every((row, i) => filled(row).length === counts.length + 1 && isLabelled(row, i));
}

/** The headings by column. In aligned text and from R, a header has no cell above the row labels. */
function headingsOf(header: Row | undefined, width: number, first: Row): (string | null)[] | undefined {
  // `Epoch 12 of 300` is a title, though it splits into cells like a header.
  if (!header || header.cells.some(isNumeric)) return undefined;
  const headings = header.cells.map((cell) => (cell === null ? null : String(cell)));
  const missing = width - headings.length;
  const isIndexed =
    missing === 1 && headings.length > 1 && !headings.includes(null) && (first.cells[0] === 0 || first.cells[0] === 1);
  if (missing > 0 && (missing === firstNumber(first) || isIndexed) && headings[0] !== null) {
    return [...new Array<null>(missing).fill(null), ...headings];
  }
  const names = filled(header).filter((cell) => isText(cell) && isKnownName(cell));
  return (missing <= 0 && width > 1 && (missing === 0 || !header.isComment)) || names.length > 1 ? headings : undefined;
}

function notANumber({ line, cells }: Row, column: number): Error {
  return badFile(`line ${line}, column ${column + 1}: ${quote(String(cells[column]))} is not a number`);
}

/** The columns that hold numbers. Text among them is an error, and so is text beside only some of the rows. */
function numericColumns(rows: Row[], width: number, headings: (string | null)[] | undefined): number[] {
  const holdsNumbers = new Array<boolean>(width).fill(false);
  for (const { cells } of rows) for (let j = 0; j < cells.length; j++) holdsNumbers[j] ||= isNumeric(cells[j]);
  const start = holdsNumbers.indexOf(true);
  const corner = headings?.[start];
  const counts = rows.every(({ cells }, i) => cells[start] === Number(rows[0].cells[start]) + i);
  // A title such as `Epoch float covariance` splits like a header, so the column must look the part too.
  const values = rows.map(({ cells }) => Number(cells[start]));
  const isOrdinal = values.every(Number.isInteger) || values.every((value, i) => i === 0 || value > values[i - 1]);
  const isIndex = corner === null ? counts : isOrdinal && INDEX_HEADING.test(corner ?? '');
  if (isIndex && holdsNumbers.lastIndexOf(true) > start) holdsNumbers[start] = false;
  const [left, right] = [holdsNumbers.indexOf(true), holdsNumbers.lastIndexOf(true)];
  for (const row of rows) {
    for (const [j, cell] of row.cells.entries()) {
      if (!isText(cell)) continue;
      const isLabel = headings?.[j]
        ? !isKnownName(headings[j] ?? '')
        : j < left || (j > right && isText(rows[0].cells[j]) && isText(rows.at(-1)?.cells[j]));
      if (holdsNumbers[j] || !isLabel || isFailedNumber(cell)) throw notANumber(row, j);
    }
  }
  // An empty column is a margin or a gap between fields. One without a header inside a matrix is lost data.
  const isLost = (j: number) => j > left && j < right && !headings && rows.length === 1;
  return [...holdsNumbers.keys()].filter((j) => holdsNumbers[j] || isLost(j));
}

/** A spreadsheet's totals would pass for one more observation. */
function refuseSummary(row: Row): void {
  const label = labelOf(row);
  if (SUMMARY_LABEL.test(label))
    throw badFile(`line ${row.line}: the row ${quote(label)} sums up the others; remove it`);
}

function skippedIn({ above, rows }: Block): Table['skipped'] {
  const [first] = rows;
  if (rows.length === 1 && labelOf(first)) return { line: first.line, text: labelOf(first) };
  const title = above.at(-1);
  const text = title ? filled(title).join(' ') : '';
  return title && !title.isComment && (/\d/.test(text) || labelOf(first)) ? { line: title.line, text } : undefined;
}

function tableOf(block: Block, header: Row | undefined): Table {
  refuseSummary(block.rows[block.rows.length - 1]);
  const isCounted = hasCountingHeader(block.rows);
  const rows = isCounted ? block.rows.slice(1) : withoutSizeRow(block.rows);
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const headings = isCounted ? new Array<null>(width).fill(null) : headingsOf(header, width, rows[0]);
  const columns = numericColumns(rows, width, headings);
  const entriesOf = ({ cells }: Row) => {
    let count = Math.min(columns.length, cells.length);
    while (count > 0 && (cells[columns[count - 1]] ?? null) === null) count--;
    // An array that grows by `push` keeps room to spare, which triples the memory of a narrow table.
    return columns.slice(0, count).map((j) => cells[j] as Entry);
  };
  const table: Table = { type: 'table', rows: rows.map(entriesOf), lines: rows.map(({ line }) => line) };
  table.skipped = skippedIn(block);
  if (!headings || isCounted) return table;
  // A heading stands for the columns after it that have none.
  table.header = [];
  for (const j of columns) table.header.push(headings[j] ?? table.header.at(-1) ?? '');
  return table;
}

function variableOf(block: Block & { name?: string }): Variable {
  const nearest = block.above.findLast((row) => !row.isComment) ?? block.above.at(-1);
  const name = block.name ?? block.above.map(nameIn).findLast(Boolean);
  const value = orUnreadable(() => tableOf(block, nearest && !nameIn(nearest) ? nearest : undefined));
  if (name !== undefined || value.type !== 'table') return { name: name ?? '', value };
  const [only, ...others] = new Set(value.header ?? (nearest ? [filled(nearest).join(' ')] : []));
  // A corner cell may name the matrix.
  const corner = nearest?.cells[0];
  const isCorner = isText(corner) && isKnownName(corner) && labelOf(block.rows[0]);
  return { name: isCorner ? corner : others.length === 0 ? (only ?? '') : '', value };
}

export function readBlocks(rows: Iterable<Row>): Variable[] {
  const variables = splitAtText(rows).map(liftTitles).flatMap(splitAtNames).map(variableOf);
  // A fault in a block that is not named may lie in the very numbers that are wanted.
  for (const { name, value } of variables) if (value.type === 'unreadable' && !name) toArray(value);
  return variables;
}
