// A problem in two unknowns: the integer grid, the search ellipse, and a float point that can be moved.
import * as Plot from '@observablehq/plot';
import { formatNumber, plural } from '../text.js';
import type { Frame, Point, Side } from '../types.js';
import { byId, draw, element, PLOT_STYLE } from './dom.js';

const ASPECT = 0.62;
const MARGINS = { marginTop: 4, marginRight: 4, marginBottom: 22, marginLeft: 30 };

/** The least and the greatest distance from the centre of the view to its side, in steps of the grid. */
const REACH = [2.6, 30];

/** One press of an arrow key; five times as far with Shift. */
const KEY_STEP = 0.02;
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const times = (rows: number[][], [x, y]: readonly number[]): Point => rows.map(([a, b]) => a * x + b * y) as Point;
const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

function integersNear(centre: number, reach: number): number[] {
  const first = Math.ceil(centre - reach);
  return Array.from({ length: Math.floor(centre + reach) - first + 1 }, (_, i) => first + i);
}

/** The ellipse about `float` that passes through `edge`, in the form that the search uses: row by row. */
function ellipseThrough(edge: Point, float: Point, { covariance, variances: [across, along] }: Frame) {
  const slope = covariance[0][1] / across;
  const [dx, dy] = [edge[0] - float[0], edge[1] - float[1]];
  const radius = Math.sqrt(dy ** 2 / across + (dx - slope * dy) ** 2 / along);
  const outline = Array.from({ length: 121 }, (_, i): Point => {
    const angle = (i * Math.PI) / 60;
    const up = radius * Math.sqrt(across) * Math.sin(angle);
    return [float[0] + slope * up + radius * Math.sqrt(along) * Math.cos(angle), float[1] + up];
  });
  // The edge point's own row must not be lost to rounding.
  const halfHeight = Math.max(radius * Math.sqrt(across), Math.abs(dy)) * (1 + 1e-9);
  return { outline, halfWidth: radius * Math.sqrt(covariance[0][0]), halfHeight };
}

export class Plane {
  private readonly side: Side;
  private readonly caption = element('figcaption');
  private readonly box = element('div.plot');
  private readonly handle = element('div.handle');
  private frame!: Frame;
  private plot!: ReturnType<typeof Plot.plot>;
  /** In this plane's own coordinates, as is all that follows. */
  private float: Point = [0, 0];
  private centre: Point = [0, 0];
  private reach: Point = [1, 1];
  /** While its point is being moved, a grid holds still and the point runs ahead of the answer. The other follows. */
  private isHeld = false;

  /** `onMove` is given the float point in the problem's coordinates. */
  constructor(side: Side, onMove: (float: Point) => void) {
    this.side = side;
    const { handle, box } = this;
    byId(`plane-${side}`).append(this.caption, element('div.plane', box, handle));
    // The role makes a screen reader pass the arrow keys on.
    Object.assign(handle, { tabIndex: 0, role: 'application' });
    handle.setAttribute('aria-describedby', 'drag-hint');

    const move = (to: number[]): void => {
      const { centre, reach } = this;
      const inView = to.map((value, i) => clamp(value, centre[i] - reach[i], centre[i] + reach[i]));
      this.float = inView.map((value) => Number(value.toFixed(3))) as Point;
      this.isHeld = true;
      this.placeHandle();
      onMove(times(this.frame.backward, this.float));
    };
    handle.addEventListener('blur', () => {
      this.isHeld = false;
    });
    // Where the handle was taken hold of, from its middle.
    let grip: Point = [0, 0];
    handle.addEventListener('pointerdown', ({ pointerId, offsetX, offsetY }) => {
      grip = [offsetX - handle.offsetWidth / 2, offsetY - handle.offsetHeight / 2];
      handle.setPointerCapture(pointerId);
      handle.focus({ preventScroll: true });
    });
    handle.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, top } = box.getBoundingClientRect();
      move([
        this.plot.scale('x')?.invert?.(clientX - left - grip[0]),
        this.plot.scale('y')?.invert?.(clientY - top - grip[1]),
      ]);
    });
    handle.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      move(this.float.map((value, i) => value + arrow[i] * KEY_STEP * (event.shiftKey ? 5 : 1)));
    });
  }

  /** `candidates` are the best two. For a point that `isMoved`, the scale stays as it is. */
  show(frame: Frame, float: readonly number[], candidates: number[][], isMoved: boolean): void {
    this.frame = frame;
    const point = times(frame.forward, float);
    const [best, second] = candidates.map((candidate) => times(frame.forward, candidate));
    const { outline, halfWidth, halfHeight } = ellipseThrough(second, point, frame);
    if (!isMoved) {
      const reach = clamp(1.12 * Math.max(halfWidth, halfHeight / ASPECT), REACH[0], REACH[1]);
      [this.reach, this.isHeld] = [[reach, reach * ASPECT], false];
    }
    if (!this.isHeld) [this.float, this.centre] = [point, point];

    const rounded = point.map(Math.round);
    const rows = Math.floor(point[1] + halfHeight) - Math.ceil(point[1] - halfHeight) + 1;
    const rounding = rounded.every((value, i) => value === best[i]) ? 'finds' : 'misses';
    this.caption.replaceChildren(
      element('b', this.side === 'before' ? 'Before' : 'After'),
      ` ${plural(rows, 'row')} to search. Rounding ${rounding} the best point.`,
    );

    draw(this.box, (width) => {
      const { centre, reach } = this;
      const [xs, ys] = [0, 1].map((i) => integersNear(centre[i], reach[i]));
      const colour = `var(--${this.side})`;
      const marginLeft = Math.max(MARGINS.marginLeft, 12 + 7 * String(ys[0]).length);
      const inner = width - marginLeft - MARGINS.marginRight;
      const axis = (i: number, values: number[], most: number): Plot.ScaleOptions => ({
        domain: [centre[i] - reach[i], centre[i] + reach[i]],
        ticks: values.filter((value) => value % Math.ceil(values.length / most) === 0),
        tickFormat: (value: number) => formatNumber(value),
        tickSize: 0,
      });
      this.plot = Plot.plot({
        ...MARGINS,
        marginLeft,
        width,
        height: Math.round(inner * ASPECT) + MARGINS.marginTop + MARGINS.marginBottom,
        style: PLOT_STYLE,
        ariaLabel: `The integer grid and the search ellipse ${this.side} the reduction`,
        x: axis(0, xs, Math.floor(inner / (20 + 8 * String(xs[0]).length))),
        y: axis(1, ys, 8),
        marks: [
          Plot.frame({ fill: 'var(--well)', stroke: 'var(--line)', rx: 6 }),
          Plot.ruleY(
            ys.filter((y) => Math.abs(y - point[1]) <= halfHeight),
            { stroke: colour, strokeOpacity: 0.35 },
          ),
          Plot.dot(
            xs.flatMap((x) => ys.map((y) => [x, y])),
            { r: xs.length > 25 ? 0.8 : 1.8, fill: 'var(--edge)' },
          ),
          Plot.line(outline, { stroke: colour, fill: colour, fillOpacity: 0.16, clip: true }),
          Plot.dot([rounded], { symbol: 'square', r: 9, stroke: 'var(--quiet)', clip: true }),
          Plot.dot([second], { r: 4.5, fill: 'var(--card)', stroke: 'var(--ink)', strokeWidth: 2, clip: true }),
          Plot.dot([best], { r: 5, fill: 'var(--ink)', clip: true }),
        ],
      });
      this.placeHandle();
      return this.plot;
    });
  }

  private placeHandle(): void {
    this.handle.ariaLabel = `Float point ${this.side} the reduction: ${this.float.map((x) => x.toFixed(2)).join(', ')}`;
    this.handle.style.left = `${this.plot.scale('x')?.apply(this.float[0])}px`;
    this.handle.style.top = `${this.plot.scale('y')?.apply(this.float[1])}px`;
  }
}
