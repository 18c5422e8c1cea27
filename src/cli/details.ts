// One result in full: labelled lines, with vectors and matrices wrapped so that their entries stay in columns.
import { formatNumber } from '../format.js';
import { widest, wrap } from './text.js';

/** A sentence, a vector or a matrix. What is undefined is left out. */
export type Field = readonly [label: string, value: Value | undefined, format?: (entry: number) => string];

type Value = string | readonly number[] | readonly number[][];

/** Long vectors break after a multiple of this, so that an entry's index is easy to count. */
const GROUP = 5;

function vectorLines(cells: readonly string[], cellWidth: number, room: number): string[] {
  const fitting = Math.max(Math.floor((room + 1) / (cellWidth + 1)), 1);
  const perLine = cells.length > fitting && fitting >= GROUP ? fitting - (fitting % GROUP) : fitting;
  const padded = cells.map((cell) => cell.padStart(cellWidth));
  return Array.from({ length: Math.ceil(cells.length / perLine) }, (_, i) =>
    padded.slice(i * perLine, (i + 1) * perLine).join(' '),
  );
}

function valueLines(value: Value, room: number, format: Field[2] = formatNumber): string[] {
  if (typeof value === 'string') return wrap(value.split(' '), '', '', room).split('\n');
  const rows = (Array.isArray(value[0]) ? value : [value]) as readonly number[][];
  const cells = rows.map((row) => row.map((entry) => format(entry)));
  const cellWidth = cells.reduce((most, row) => Math.max(most, widest(row)), 0);
  const blocks = cells.map((row) => vectorLines(row, cellWidth, room));
  if (rows.length === 1 && cells[0].join(' ').length <= room) return [cells[0].join(' ')];
  // Rows that wrap need a gap to be told apart.
  return blocks.flatMap((lines, i) => (i > 0 && lines.length > 1 ? ['', ...lines] : lines));
}

export function formatFields(fields: readonly Field[], width: number): string[] {
  const column = widest(fields.flatMap(([label, value]) => (value === undefined ? [] : [label]))) + 2;
  return fields.flatMap(([label, value, format]) =>
    value === undefined
      ? []
      : valueLines(value, width - column, format).map((line, i) =>
          ((i === 0 ? label : '').padEnd(column) + line).trimEnd(),
        ),
  );
}
