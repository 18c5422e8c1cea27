// "Why reduction helps": the words, the two planes and the three plots.
import { formatCount, plural } from '../text.js';
import type { Explanation, Point } from '../types.js';
import { plotCorrelations, plotLevels } from './charts.js';
import { byId, draw, element } from './dom.js';
import { Plane } from './plane.js';

let moved: (float: Point) => void;

const planes = { before: new Plane('before', move), after: new Plane('after', move) };

function move(float: Point): void {
  planes.before.place(float);
  planes.after.place(float);
  moved(float);
}

export function onMove(listener: (float: Point) => void): void {
  moved = listener;
}

function summarise({ searches: { before, after }, frames }: Explanation, isPlanar: boolean): (Node | string)[] {
  const method = after.stats.reduction;
  const visited = element('b', plural(after.stats.nodes, 'node'));
  if (method === 'none') return ['Nothing was reduced, and the search visited ', visited, '.'];
  const idea = isPlanar
    ? 'The search walks the rows of the grid that cross an ellipse. A reduction renames the integers so that the ellipse is rounder, with the same points inside.'
    : 'The search fixes one integer at each level, and a large variance early on multiplies its branches. A reduction renames the integers to even the variances out.';
  const unreduced = `${formatCount(before.stats.nodes)}${before.status === 'budget' ? ' without finishing' : ''}`;
  return [
    `${typeof frames === 'string' ? frames : idea} After the reduction (${method}) the search visited `,
    visited,
    '; without it, ',
    element('b', unreduced),
    '.',
  ];
}

/** `isMoved`: only the float point differs from what is shown, and the variances do not depend on it. */
export function showExplanation(explanation: Explanation | undefined, isMoved: boolean): void {
  byId('why').hidden = !explanation;
  if (!explanation) return;
  const { searches, frames, float } = explanation;
  const { before, after } = searches;
  const hasFrames = typeof frames !== 'string';
  const isPlanar = hasFrames && float.length === 2 && after.candidates.length === 2;
  const height = isPlanar ? 180 : 220;
  byId('why-summary').replaceChildren(...summarise(explanation, isPlanar));
  byId('planes').hidden = !isPlanar;
  byId('put-back').hidden = !isMoved;
  for (const id of ['variances', 'correlations']) byId(id).parentElement?.toggleAttribute('hidden', !hasFrames);

  const nodes = { before: before.stats.nodesPerLevel ?? [], after: after.stats.nodesPerLevel ?? [] };
  draw(byId('nodes'), (width) => plotLevels('Nodes', nodes, width, height));
  if (!hasFrames) return;
  if (isPlanar) {
    planes.before.show(frames.before, float, after.candidates, isMoved);
    planes.after.show(frames.after, float, after.candidates, isMoved);
  }
  if (isMoved) return;
  const variances = { before: frames.before.variances, after: frames.after.variances };
  draw(byId('variances'), (width) => plotLevels('The conditional variance', variances, width, height));
  draw(byId('correlations'), (width) => plotCorrelations(frames, width));
}
