// "Why reduction helps": the words, the two planes and the three plots.
import { formatCount, plural } from '../text.js';
import type { Explanation, Point, Side } from '../types.js';
import { plotCorrelations, plotLevels } from './charts.js';
import { byId, draw, element } from './dom.js';
import { Plane } from './plane.js';

let planes: Record<Side, Plane>;

/** `onMove` is given the float point, in the problem's own coordinates. */
export function startExplanation(onMove: (float: Point) => void): void {
  planes = { before: new Plane('before', onMove), after: new Plane('after', onMove) };
}

/** One digit, and a word or a power for the rest. */
function roughly(count: number): string {
  const style = { notation: 'compact', compactDisplay: 'long', maximumSignificantDigits: 1 } as const;
  return count < 1e14 ? count.toLocaleString('en-US', style) : `10^${Math.round(Math.log10(count))}`;
}

function summarise(
  { searches: { before, after }, frames, predicted }: Explanation,
  isPlanar: boolean,
): (Node | string)[] {
  const method = after.stats.reduction;
  const visited = element('b', plural(after.stats.nodes, 'node'));
  if (method === 'none') return ['Nothing was reduced, and the search visited ', visited, '.'];
  const idea = isPlanar
    ? 'The search walks the rows of the grid that cross an ellipse. A reduction renames the integers so that the ellipse is rounder, with the same points inside.'
    : 'The search fixes one integer at each level, and a large variance early on multiplies its branches. A reduction renames the integers to even the variances out.';
  const total = predicted?.reduce((sum, nodes) => sum + nodes);
  const [words, count] =
    total !== undefined
      ? ['it would need roughly ', roughly(total)]
      : [before.status === 'budget' ? 'it was stopped, unfinished, at ' : '', formatCount(before.stats.nodes)];
  return [
    `${typeof frames === 'string' ? frames : idea} After the reduction (${method}) the search visited `,
    visited,
    `; without it, ${words}`,
    element('b', count),
    '.',
  ];
}

/** `isMoved`: only the float point differs from what is shown, and the variances do not depend on it. */
export function showExplanation(explanation: Explanation | undefined, isMoved: boolean): void {
  byId('why').hidden = !explanation;
  if (!explanation) return;
  const { searches, frames, float, predicted } = explanation;
  const { before, after } = searches;
  const hasFrames = typeof frames !== 'string';
  const isPlanar = hasFrames && float.length === 2 && after.candidates.length === 2;
  const height = isPlanar ? 180 : 220;
  byId('why-summary').replaceChildren(...summarise(explanation, isPlanar));
  byId('planes').hidden = !isPlanar;
  byId('put-back').hidden = !isMoved;
  for (const id of ['variances', 'correlations']) byId(id).parentElement?.toggleAttribute('hidden', !hasFrames);

  const nodes = { before: predicted ?? before.stats.nodesPerLevel ?? [], after: after.stats.nodesPerLevel ?? [] };
  const remark = predicted ? ', predicted' : before.status === 'budget' ? ', unfinished' : '';
  draw(byId('nodes'), (width) => plotLevels('Nodes', nodes, width, height, remark));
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
