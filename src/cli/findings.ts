// The report of a study or a comparison: for the terminal, as JSON, and as a page.
import { transpose } from '../arrays.js';
import { terminalSafe } from '../io/messages.js';
import { openTextOutput } from '../io/node/output.js';
import { toJson } from '../io/results/json.js';
import { formatCell, isNumeric, type Report, type Row, type Table } from '../study/tables.js';
import type { Input } from './batch/input.js';
import { type Flag, type FlagValues, fileFlag, JSON_FLAG, usageError } from './flags.js';
import type { Terminal } from './terminal.js';
import { widest, wrap } from './text.js';

export const REPORT_FLAGS: readonly Flag[] = [
  JSON_FLAG,
  fileFlag('html', 'also write the report, with its plots, as one .html file that needs no network'),
];

/** Prose is hard to read in longer lines. */
const WIDEST_TEXT = 120;

function paragraph(text: string, width: number, indent = ''): string {
  return wrap(terminalSafe(text).split(' '), indent, indent, Math.min(width, WIDEST_TEXT));
}

/** A claim is too long for one row. */
function formatClaim(
  { verdict, statement, source, measure, test, paper, ours, low, high }: Row,
  width: number,
): string {
  const interval = low === null ? '' : ` (${formatCell(low)} to ${formatCell(high)})`;
  const theirs = paper === null ? '' : `; paper ${formatCell(paper)}`;
  return [
    paragraph(`${String(verdict).toUpperCase()}: ${statement} (${source})`, width, '  '),
    paragraph(`${measure}: ours ${formatCell(ours)}${interval}${theirs}; holds if ${test}`, width, '      '),
  ].join('\n');
}

function formatTable(given: Table, width: number): string {
  const { title, columns, rows } = given;
  if ('statement' in columns) return [title, ...rows.map((row) => formatClaim(row, width))].join('\n');
  const byColumn = Object.keys(columns).map((key) => {
    const cells = [columns[key], ...rows.map((row) => terminalSafe(formatCell(row[key])))];
    const longest = widest(cells);
    const toRight = isNumeric(given, key);
    return cells.map((cell) => (toRight ? cell.padStart(longest) : cell.padEnd(longest)));
  });
  const lines = transpose(byColumn).map((cells) => cells.join('  ').trimEnd());
  return [title, ...lines.map((line) => `  ${line}`)].join('\n');
}

/** The conclusions come last, where a terminal leaves them in sight. */
function formatReport({ title, notes, tables, timings, recommendation }: Report, width: number): string {
  const shown = Object.values({ ...tables, ...timings })
    .filter(({ detail }) => !detail)
    .sort((a, b) => Number('statement' in a.columns) - Number('statement' in b.columns));
  const parts = [title, ...notes.map((note) => paragraph(note, width)), ...shown.map((one) => formatTable(one, width))];
  if (recommendation) parts.push(paragraph(`Recommended: ${recommendation.method}. ${recommendation.reason}`, width));
  return `${parts.join('\n\n')}\n`;
}

/** Returns what shows the report. A page that cannot be written is refused now, before any work is done. */
export function openReport(values: FlagValues, terminal: Terminal, input?: Input): (report: Report) => Promise<void> {
  const path = values.html as string | undefined;
  // `--html *.jsonl` must not replace the first of them.
  if (path && !/\.html?$/i.test(path))
    throw usageError(`--html needs a name that ends in .html, not ${terminalSafe(path)}`);
  if (path && input?.includes(path)) throw usageError(`--html would replace the input ${terminalSafe(path)}`);
  const writePage = path === undefined ? undefined : openTextOutput(path);
  return async (report) => {
    writePage?.((await import('../study/report/page.js')).renderPage(report));
    await terminal.write(values.json ? `${toJson(report)}\n` : formatReport(report, terminal.width));
  };
}
