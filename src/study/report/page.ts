// A report as one HTML file that needs no network.
import { formatCell, isNumeric, type Report, type Table } from '../tables.js';
import { VIEWER } from './viewer.generated.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 1040px; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
p { overflow-wrap: anywhere }
figure { margin: 1.6rem 0 }
figure > svg { max-width: 100%; height: auto }
figcaption, summary { font-weight: 600; margin-bottom: 0.4rem }
details { margin: 1.2rem 0; overflow-x: auto }
summary { cursor: pointer }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; text-align: left; vertical-align: top; border-bottom: 1px solid #e4e4e4 }
th { border-color: #888; vertical-align: bottom }
.number { text-align: right }
.good { color: #00694a; font-weight: 600 }
.bad { color: #b03a00; font-weight: 600 }`;

/** The page loads nothing, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const VERDICT_CLASSES = new Map([
  ['reproduces', 'good'],
  ['matches', 'good'],
  ['does not reproduce', 'bad'],
  ['differs', 'bad'],
]);

/** Longer tables start folded, so that the plots stay in sight. */
const MOST_OPEN_ROWS = 40;

function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function renderTable(table: Table): string {
  const keys = Object.keys(table.columns).filter((key) => key !== 'key');
  const numeric = new Set(keys.filter((key) => isNumeric(table, key)));
  const cell = (tag: string, key: string, text: string): string => {
    const style = numeric.has(key) ? 'number' : key === 'verdict' && VERDICT_CLASSES.get(text);
    return `<${tag}${style ? ` class="${style}"` : ''}>${escapeText(text)}</${tag}>`;
  };
  const head = keys.map((key) => cell('th', key, table.columns[key])).join('');
  const body = table.rows.map((row) => `<tr>${keys.map((key) => cell('td', key, formatCell(row[key]))).join('')}</tr>`);
  const folded = table.detail || table.rows.length > MOST_OPEN_ROWS;
  const title = escapeText(folded ? `${table.title} (${table.rows.length} rows)` : table.title);
  return `<details${folded ? '' : ' open'}><summary>${title}</summary>
<table><thead><tr>${head}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table></details>`;
}

function section(heading: string, parts: readonly string[]): string {
  return parts.length === 0 ? '' : `<h2>${heading}</h2>\n${parts.join('\n')}`;
}

export function renderPage({ title, notes, tables, timings, plots, recommendation }: Report): string {
  const render = (group: Record<string, Table>, detail: boolean): string[] =>
    Object.values(group)
      .filter((table) => Boolean(table.detail) === detail)
      .map(renderTable);
  const figures = plots.map((plot) => `<figure><figcaption>${escapeText(plot.title)}</figcaption></figure>`);
  const advice = recommendation
    ? `<p><strong>Recommended: ${escapeText(recommendation.method)}.</strong> ${escapeText(recommendation.reason)}</p>`
    : '';
  // With no "<" left in it, no text can end the element that holds the data.
  const data = JSON.stringify({ tables, timings, plots }).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(title)}</title>
<style>${STYLE}</style>
<h1>${escapeText(title)}</h1>
${advice}
${notes.map((note) => `<p>${escapeText(note)}</p>`).join('\n')}
${section('Results', render(tables, false))}
${section('Timings, which vary from run to run', render(timings, false))}
${section('Plots', figures)}
<noscript><p>The plots need JavaScript. Their data is below.</p></noscript>
${section('Data', [...render(tables, true), ...render(timings, true)])}
<script type="application/json" id="data">${data}</script>
<script>${VIEWER}</script>
</html>
`;
}
