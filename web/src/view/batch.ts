// The ratio by epoch, and the choice of the epoch to look at.
import * as Plot from '@observablehq/plot';
import { formatCount, plural } from '../text.js';
import type { Outcome } from '../types.js';
import { judge, ratioOf } from '../verdict.js';
import { byId, draw, PLOT_STYLE } from './dom.js';

/** Above this many epochs, dots would hide each other, and take long to draw. */
const MOST_DOTS = 1500;

const slider = byId<HTMLInputElement>('epoch');
const box = byId('batch-plot');

let plot: ReturnType<typeof Plot.plot> | undefined;

function summarise(outcomes: readonly Outcome[], total: number): string {
  const counts = new Map<string, number>();
  for (const { title } of outcomes.map(judge)) counts.set(title, (counts.get(title) ?? 0) + 1);
  if (total > outcomes.length) counts.set('not reached before the cancel', total - outcomes.length);
  const parts = [...counts].map(([title, count]) => `${formatCount(count)} ${title.toLowerCase()}`);
  return `${plural(total, 'epoch')}: ${parts.join(', ')}.`;
}

/** Moves the cursor without drawing the plot again, which is slow for a long batch. */
function placeCursor(): void {
  const shift = plot?.scale('x')?.apply(slider.valueAsNumber) - plot?.scale('x')?.apply(1);
  plot?.querySelector('.cursor')?.setAttribute('transform', `translate(${shift} 0)`);
}

function plotRatios(outcomes: readonly Outcome[], width: number): Element {
  const rows = outcomes.map((outcome, i) => ({
    epoch: i + 1,
    ratio: ratioOf(outcome) ?? Number.NaN,
    threshold: outcome.resolution?.threshold ?? Number.NaN,
    refused: outcome.resolution?.accepted === false,
  }));
  const dots = rows.length > MOST_DOTS ? [] : rows;
  const place = { x: 'epoch', y: 'ratio' };
  const r = rows.length > 100 ? 2 : 4;
  const lastTested = rows.filter(({ threshold }) => Number.isFinite(threshold)).slice(-1);
  plot = Plot.plot({
    width,
    height: 200,
    marginLeft: 44,
    marginBottom: 24,
    marginTop: 12,
    style: PLOT_STYLE,
    ariaLabel: 'The ratio of each epoch',
    x: { label: null, domain: [0.5, rows.length + 0.5], ticks: Math.min(rows.length, width / 80), tickFormat: ',d' },
    y: { label: null, type: 'log', grid: true, ticks: 4, tickFormat: '~g' },
    marks: [
      Plot.ruleX([1], { className: 'cursor', stroke: 'var(--after)', strokeWidth: 14, strokeOpacity: 0.18 }),
      Plot.ruleY([1, 10], { strokeOpacity: 0 }),
      Plot.line(rows, { ...place, stroke: 'var(--after)', strokeOpacity: 0.55, strokeWidth: dots.length ? 1.2 : 0.6 }),
      Plot.line(rows, {
        x: 'epoch',
        y: 'threshold',
        stroke: 'var(--ink)',
        strokeDasharray: '5 4',
        strokeWidth: 1,
        curve: 'step',
      }),
      Plot.text(lastTested, {
        x: 'epoch',
        y: 'threshold',
        text: () => 'threshold',
        textAnchor: 'end',
        dy: 9,
        fill: 'var(--ink)',
      }),
      Plot.dot(dots, { ...place, r, fill: 'var(--after)', filter: ({ refused }) => !refused }),
      Plot.dot(dots, { ...place, r, fill: 'var(--card)', stroke: 'var(--doubt)', strokeWidth: 2, filter: 'refused' }),
    ],
  });
  placeCursor();
  return plot;
}

export function showBatch(outcomes: readonly Outcome[], total: number, selected: number): void {
  byId('batch').hidden = total < 2;
  if (total < 2) return;
  slider.max = String(outcomes.length);
  slider.valueAsNumber = selected + 1;
  byId('batch-summary').textContent = summarise(outcomes, total);
  box.hidden = outcomes.every((outcome) => ratioOf(outcome) === undefined);
  draw(box, (width) => plotRatios(outcomes, width));
}

/** Epochs are chosen with the slider, or by a click on the plot. */
export function onSelect(select: (index: number) => void): void {
  const changed = (): void => {
    placeCursor();
    select(slider.valueAsNumber - 1);
  };
  slider.addEventListener('input', changed);
  box.addEventListener('click', ({ clientX }) => {
    slider.valueAsNumber = Math.round(plot?.scale('x')?.invert?.(clientX - box.getBoundingClientRect().left));
    changed();
  });
}
