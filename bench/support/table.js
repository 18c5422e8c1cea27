/** Three significant digits, without an exponent. */
const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export const ratio = (value) => (Number.isFinite(value) ? `${figure(value)}x` : '');

/** Prints a titled Markdown table. Numbers are rounded, and missing cells left blank. */
export function printTable(title, header, rows) {
  const show = (cell) => (typeof cell === 'number' ? figure(cell) : (cell ?? ''));
  const line = (cells) => `| ${cells.map(show).join(' | ')} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}
