// A comparison of the methods, drawn by the code that draws the command's reports.
import type { Comparison, Table } from 'intlsq/study';
import { drawPlot } from '../../../src/study/report/plots.js';
import { formatCell, isNumeric, tableOf } from '../../../src/study/tables.js';
import { byId, draw, element } from './dom.js';

function foldedTable(table: Table): HTMLElement {
  const keys = Object.keys(table.columns);
  const row = (tag: string, text: (key: string) => string): HTMLElement =>
    element('tr', ...keys.map((key) => element(isNumeric(table, key) ? `${tag}.number` : tag, text(key))));
  const head = row('th', (key) => table.columns[key]);
  const body = table.rows.map((cells) => row('td', (key) => formatCell(cells[key])));
  return element(
    'details',
    element('summary', table.title),
    element('table', element('thead', head), element('tbody', ...body)),
  );
}

export function clearComparison(message = ''): void {
  byId('recommendation').textContent = message;
  byId('report').replaceChildren();
}

export function showComparison(comparison: Comparison): void {
  const { title, recommendation, plots, timings, tables, notes } = comparison;
  byId('recommendation').replaceChildren(
    `${title}. Use `,
    element('b', recommendation.method),
    `. ${recommendation.reason}`,
  );
  const boxes = plots.map(() => element('div.plot'));
  const figures = plots.map((plot, i) => element('figure', element('figcaption', element('b', plot.title)), boxes[i]));
  byId('report').replaceChildren(
    element('div.gallery', ...figures),
    ...Object.values({ ...timings, ...tables }).map(foldedTable),
    ...notes.map((note) => element('p.hint', note)),
  );
  for (const [i, plot] of plots.entries()) draw(boxes[i], (width) => drawPlot(plot, tableOf(comparison, plot), width));
}
