// The plots of a problem before and after its reduction, in any dimension.
import * as Plot from '@observablehq/plot';
import { formatCount, formatNumber } from '../text.js';
import type { Frame, Side } from '../types.js';
import { PLOT_STYLE } from './dom.js';

const SIDES = ['before', 'after'] as const;

/** A heat map is a bitmap, which cannot follow the page's colours. These suit light and dark alike. */
const HEAT = { before: '#e8701a', after: '#2f8fe0' };

const MOST_DOTS = 30;
const MOST_WRITTEN = 3;

/** A figure for each level of the search tree, before and after. `remark` follows "before" in the legend. */
export function plotLevels(
  name: string,
  series: Record<Side, number[]>,
  width: number,
  height: number,
  remark = '',
): Element {
  const levels = series.after.length;
  const values = SIDES.flatMap((side) => series[side]).filter((value) => value > 0);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isCount = values.every(Number.isInteger);
  const isLinear = isCount && most <= 20;
  const marks = SIDES.flatMap((side, i) => {
    const colour = `var(--${side})`;
    const points = series[side].map((value, level) => [level + 1, value > 0 ? value : Number.NaN]);
    return [
      Plot.line(points, { stroke: colour, strokeWidth: 2, strokeDasharray: i ? undefined : '5 3' }),
      Plot.dot(levels > MOST_DOTS ? [] : points, { fill: colour, r: 3 }),
      Plot.text([i ? '── after' : `╌╌ before${remark}`], {
        frameAnchor: 'top-right',
        dx: i ? 0 : -70,
        dy: -18,
        fill: colour,
      }),
    ];
  });
  const [first, last] = [Math.floor(Math.log10(least)), Math.floor(Math.log10(most)) + 1];
  const stride = Math.ceil((last - first) / 4);
  const powers = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) => 10 ** (first + i * stride));
  const tickFormat = (value: number): string =>
    value >= 1e5 || (value > 0 && value < 1e-3) ? value.toExponential(0).replace('+', '') : formatNumber(value, 3);
  return Plot.plot({
    width,
    height,
    marginTop: 22,
    marginLeft: 44,
    marginRight: 8,
    marginBottom: 36,
    style: PLOT_STYLE,
    ariaLabel: `${name} at each level of the search, before and after the reduction`,
    x: {
      label: 'level of the search',
      labelAnchor: 'center',
      labelArrow: 'none',
      inset: 12,
      tickFormat: formatCount,
      ticks: levels <= 6 ? series.after.map((_, i) => i + 1) : 5,
    },
    y: isLinear
      ? { grid: true, domain: [0, Math.max(most, 4)], nice: true, ticks: 4 }
      : { grid: true, type: 'log', domain: [powers[0], powers.at(-1)], ticks: powers, tickFormat },
    marks,
  });
}

function plotCorrelation({ covariance }: Frame, side: Side, width: number): Element {
  const size = covariance.length;
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  const sizes = covariance.flatMap((row, i) => row.map((entry, j) => Math.abs(entry) / deviations[i] / deviations[j]));
  const offDiagonal = sizes.filter((_, k) => k % (size + 1) !== 0);
  const mean = offDiagonal.reduce((sum, value) => sum + value, 0) / (offDiagonal.length || 1);
  const bitmap = { width: size, height: size, imageRendering: 'pixelated' };
  return Plot.plot({
    width,
    height: width + 44,
    margin: 0,
    marginTop: 22,
    marginBottom: 22,
    axis: null,
    style: PLOT_STYLE,
    ariaLabel: `The correlations ${side} the reduction: their mean size is ${mean.toFixed(2)}`,
    x: { domain: [0, size] },
    y: { domain: [size, 0] },
    opacity: { domain: [0, 1] },
    marks: [
      Plot.raster(sizes, { ...bitmap, fill: HEAT[side], fillOpacity: Plot.identity }),
      Plot.frame({ stroke: 'var(--line)' }),
      Plot.text(size > MOST_WRITTEN ? [] : sizes, {
        x: (_, k) => (k % size) + 0.5,
        y: (_, k) => Math.floor(k / size) + 0.5,
        text: (value: number) => formatNumber(Number(value.toFixed(3))),
        fill: (value: number) => (value > 0.7 ? 'black' : 'var(--ink)'),
      }),
      Plot.text([side], { frameAnchor: 'top', dy: -18, fill: `var(--${side})` }),
      Plot.text([`mean |ρ| ${mean.toFixed(2)}`], { frameAnchor: 'bottom', dy: 18 }),
    ],
  });
}

export function plotCorrelations(frames: Record<Side, Frame>, width: number): Element[] {
  const each = Math.min(Math.floor((width - 12) / 2), 200);
  return SIDES.map((side) => plotCorrelation(frames[side], side, each));
}
