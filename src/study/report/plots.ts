// Draws a `Plot` in a browser, as one SVG with its own legend. Observable Plot is bundled in at build time:
// this module serves the report and the playground, and is no part of `intlsq/study`.
import * as Observable from '@observablehq/plot';
import type { Cell, Plot, Row, Table } from '../tables.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes tell them apart again. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#777777', '#8c510a'];
const DASHES = ['', '6 3', '2 2', '8 2 2 2'];

const FONT_SIZE = 12;
/** A generous mean, for laying out text that cannot be measured before it is on the page. */
const CHARACTER_WIDTH = 6.8;
const LINE_HEIGHT = 20;
const LEAST_PANEL_WIDTH = 290;

/** Above this many points in a line, dots on it would hide it. */
const MOST_DOTS = 20;

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.textContent = text;
  return node;
}

function distinct(rows: readonly Row[], key: string | undefined): Cell[] {
  return key === undefined ? [] : [...new Set(rows.map((row) => row[key]))];
}

/** The ticks of a logarithmic axis stand close, so they turn to exponents sooner. */
function formatTick(value: number, log: boolean | undefined): string {
  const size = Math.abs(value);
  if (size >= (log ? 1e4 : 1e6) || (size > 0 && size < 1e-3)) return value.toExponential().replace('+', '');
  return value.toLocaleString('en-US', { maximumSignificantDigits: 6 });
}

/** Round values that span a logarithmic axis, few enough to label every one. */
function logTicks(values: readonly number[]): number[] {
  const [from, to] = [Math.min(...values), Math.max(...values)];
  const [first, last] = [Math.floor(Math.log10(from)), Math.ceil(Math.log10(to))];
  const stride = Math.max(1, Math.ceil((last - first) / 5));
  const steps = to / from < 40 ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = first; power <= last + stride; power += stride)
    ticks.push(...steps.map((step) => Number(`${step}e${power}`)));
  const start = Math.max(
    0,
    ticks.findLastIndex((tick) => tick <= from),
  );
  return ticks.slice(
    start,
    Math.max(
      start + 1,
      ticks.findIndex((tick) => tick >= to),
    ) + 1,
  );
}

function scale(rows: readonly Row[], key: string, label: string, log: boolean | undefined): Observable.ScaleOptions {
  const common = {
    label,
    labelArrow: 'none',
    grid: true,
    tickFormat: (tick: number) => formatTick(tick, log),
  } as const;
  const values = rows.map((row) => row[key] as number);
  if (!log) return { ...common, nice: true, ticks: 5 };
  const ticks = logTicks(values);
  return { ...common, type: 'log', ticks, domain: [ticks[0], ticks[ticks.length - 1]] };
}

function seriesMarks(
  { mark, x, y, colour }: Plot,
  rows: readonly Row[],
  series: readonly Cell[],
): Observable.Markish[] {
  return (colour === undefined ? [null] : series).flatMap((name, i) => {
    const own = rows.filter((row) => colour === undefined || row[colour] === name);
    const paint = COLOURS[i % COLOURS.length];
    if (mark === 'dot')
      return [Observable.dot(own, { x, y, fill: paint, r: own.length > 50 ? 2 : 4, fillOpacity: 0.7 })];
    const line = Observable.line(own, {
      x,
      y,
      stroke: paint,
      strokeWidth: 1.8,
      strokeDasharray: DASHES[i % DASHES.length],
    });
    return own.length > MOST_DOTS ? [line] : [line, Observable.dot(own, { x, y, fill: paint, r: 2 })];
  });
}

function barOptions({ x, y, logX }: Plot, { columns }: Table, rows: readonly Row[]): Observable.PlotOptions {
  const names = distinct(rows, y);
  const across = scale(rows, x, columns[x], logX);
  // Bars need a zero to start from, which a logarithmic axis lacks.
  const mark = logX
    ? Observable.dot(rows, { x, y, fill: COLOURS[0], r: 4.5 })
    : Observable.barX(rows, { x, y, fill: COLOURS[0] });
  return {
    height: 55 + LINE_HEIGHT * names.length,
    marginTop: 10,
    marginLeft: 16 + CHARACTER_WIDTH * Math.max(...names.map((name) => String(name).length)),
    x: { ...across, labelAnchor: 'center' },
    y: { label: null, domain: names, grid: logX },
    marks: [mark],
  };
}

/** Each cell holds its own value, so it needs no colour bar. */
function heatOptions({ x, y, colour = y }: Plot, { columns }: Table, rows: readonly Row[]): Observable.PlotOptions {
  const text = (row: Row): string => (row[colour] as number).toFixed(2).replace('-0.00', '0.00');
  return {
    height: 75 + 1.3 * LINE_HEIGHT * distinct(rows, y).length,
    marginLeft: 100,
    x: { label: columns[x], type: 'band' },
    y: { label: columns[y], type: 'band', domain: distinct(rows, y) },
    color: { type: 'linear', range: ['#f7fbff', '#6baed6'] },
    marks: [Observable.cell(rows, { x, y, fill: colour }), Observable.text(rows, { x, y, text, fill: 'black' })],
  };
}

function panelOptions(plot: Plot, table: Table, rows: readonly Row[], series: readonly Cell[]): Observable.PlotOptions {
  if (plot.mark === 'bar') return barOptions(plot, table, rows);
  if (plot.mark === 'heat') return heatOptions(plot, table, rows);
  return {
    x: { ...scale(rows, plot.x, table.columns[plot.x], plot.logX), labelAnchor: 'center', labelOffset: 36 },
    y: scale(rows, plot.y, table.columns[plot.y], plot.logY),
    marks: seriesMarks(plot, rows, series),
  };
}

/** Returns the height that it took. */
function drawLegend(svg: SVGElement, plot: Plot, series: readonly Cell[], width: number): number {
  let [left, top] = [8, LINE_HEIGHT / 2];
  series.forEach((name, i) => {
    const length = 54 + CHARACTER_WIDTH * String(name).length;
    if (left > 8 && left + length > width) [left, top] = [8, top + LINE_HEIGHT];
    const paint = COLOURS[i % COLOURS.length];
    const dashed = { stroke: paint, 'stroke-width': 2, 'stroke-dasharray': DASHES[i % DASHES.length] || 'none' };
    svg.append(
      plot.mark === 'dot'
        ? element('circle', { cx: left + 20, cy: top, r: 4, fill: paint })
        : element('line', { x1: left, x2: left + 26, y1: top, y2: top, ...dashed }),
      element('text', { x: left + 31, y: top + 4 }, String(name)),
    );
    left += length;
  });
  return series.length === 0 ? 0 : top + LINE_HEIGHT;
}

function isDrawable(row: Row, { x, y, colour, logX, logY }: Plot): boolean {
  const fits = (cell: Cell, log?: boolean): boolean => cell !== null && (!log || (cell as number) > 0);
  return fits(row[x], logX) && fits(row[y], logY) && (colour === undefined || fits(row[colour]));
}

/** The plot, `width` pixels wide. Text takes the page's colour. Points that an axis cannot show are left out. */
export function drawPlot(plot: Plot, table: Table, width = 920): SVGElement {
  const rows = table.rows.filter((row) => isDrawable(row, plot));
  const style = { 'font-family': 'system-ui, sans-serif', 'font-size': FONT_SIZE, fill: 'currentColor' };
  const svg = element('svg', { role: 'img', 'aria-label': plot.title, ...style });
  const series = plot.mark === 'line' || plot.mark === 'dot' ? distinct(rows, plot.colour) : [];
  const panels = plot.panel === undefined ? [null] : distinct(rows, plot.panel);
  const fitting = Math.max(1, Math.floor(width / (plot.mark === 'bar' ? 450 : LEAST_PANEL_WIDTH)));
  const across = Math.ceil(panels.length / Math.ceil(panels.length / fitting));
  const panelWidth = Math.floor(width / across);

  let top = drawLegend(svg, plot, series, width);
  let bottom = top;
  for (const [i, name] of rows.length === 0 ? [] : panels.entries()) {
    if (i % across === 0) top = bottom;
    const left = (i % across) * panelWidth;
    const heading = name === null ? 0 : LINE_HEIGHT;
    if (heading) svg.append(element('text', { x: left + 2, y: top + 15, 'font-weight': 600 }, String(name)));
    const own = rows.filter((row) => plot.panel === undefined || row[plot.panel] === name);
    const margins = { marginLeft: 58, marginRight: 28, marginTop: 28, marginBottom: 42 };
    const frame = {
      width: panelWidth,
      height: across === 1 ? 300 : 240,
      style: `font-size: ${FONT_SIZE}px`,
      ...margins,
    };
    const panel = Observable.plot({ ...frame, ...panelOptions(plot, table, own, series) });
    panel.setAttribute('x', String(left));
    panel.setAttribute('y', String(top + heading));
    svg.append(panel);
    bottom = Math.max(bottom, top + heading + Number(panel.getAttribute('height')) + 8);
  }
  if (rows.length === 0) svg.append(element('text', { x: 2, y: 15 }, 'Nothing to plot.'));
  const height = Math.max(bottom, LINE_HEIGHT);
  for (const [key, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` }))
    svg.setAttribute(key, String(value));
  return svg;
}
