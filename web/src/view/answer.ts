// The verdict, the vectors and the figures of one outcome.
import type { Solution } from 'intlsq';
import type { Resolution } from 'intlsq/gnss';
import type { Detection } from 'intlsq/mimo';
import { formatCount, formatNumber, formatPercent } from '../text.js';
import type { Outcome } from '../types.js';
import { judge, ratioOf } from '../verdict.js';
import { byId, element } from './dom.js';

/** The download has the rest. */
const MOST_ENTRIES = 200;

/** A term and its value. Without a value it is left out. */
type Fact = [term: string, value: (Node | string)[] | string | undefined];

/** A float of 10⁸ cycles needs its decimals too. */
const formatEntry = (value: number): string =>
  Number.isInteger(value) ? String(value) : Math.abs(value) < 0.01 ? formatNumber(value, 3) : value.toFixed(4);

/** The entries that differ from `best` are marked. */
function cells(vector: readonly (number | string)[] | undefined, best = vector): Fact[1] {
  if (!vector) return undefined;
  const shown = vector
    .slice(0, MOST_ENTRIES)
    .map((entry, i) =>
      element(entry === best?.[i] ? 'span' : 'mark', typeof entry === 'number' ? formatEntry(entry) : entry),
    );
  const more = vector.length > MOST_ENTRIES ? [`and ${formatCount(vector.length - MOST_ENTRIES)} more`] : [];
  // The spaces are for whoever copies the vector.
  return [...shown.flatMap((cell) => [cell, ' ']), ...more];
}

function solutionVectors({ status, candidates: [best, second], real }: Solution, resolution?: Resolution): Fact[] {
  const fixed = resolution?.accepted ? resolution.fixed : undefined;
  const differs = fixed?.some((entry, i) => entry !== best[i]);
  return [
    [`Estimate by ${resolution?.estimator}`, differs ? cells(fixed) : undefined],
    [status === 'optimal' ? 'Best integers' : 'Best so far', cells(best)],
    ['Second best', status === 'optimal' ? cells(second, best) : undefined],
    ['Real parameters', cells(resolution?.real?.fixed ?? real?.[0])],
  ];
}

function detectionVectors({ symbols: { re, im }, bits }: Detection): Fact[] {
  const symbols = re.map((part, i) => `${part.toFixed(3)}${im[i] < 0 ? '' : '+'}${im[i].toFixed(3)}i`);
  return [
    ['Symbols', cells(symbols)],
    ['Bits', cells(bits)],
  ];
}

function figures(outcome: Outcome): Fact[] {
  const { solution, resolution, detection } = outcome;
  const short = (value: number | undefined) =>
    value === undefined ? undefined : value === Infinity ? '∞' : formatNumber(value, 4);
  const nodes = (solution ?? detection)?.stats.nodes;
  return [
    ['Ratio, second ÷ best', short(ratioOf(outcome))],
    ['Success rate, at least', resolution && formatPercent(resolution.successRate)],
    ['Best squared norm', short(solution?.squaredNorms[0] ?? detection?.squaredNorm)],
    ['Nodes', nodes === undefined ? undefined : formatCount(nodes)],
  ];
}

function list(kind: string, facts: Fact[]): HTMLElement {
  const items = facts.flatMap(([term, value]) =>
    value === undefined ? [] : element('div', element('dt', term), element('dd', ...[value].flat())),
  );
  return element(`dl.${kind}`, ...items);
}

/** `label` says which problem this is, where that is not plain. */
export function showAnswer(outcome: Outcome, label: string): void {
  const { solution, resolution, detection } = outcome;
  const { title, tone, text, warnings = [] } = judge(outcome);
  byId('verdict').replaceChildren(
    element('p', element(`b.badge.${tone}`, title), ' ', text),
    ...warnings.map((warning) => element('p.notice', warning)),
    ...(label ? [element('p.hint', label)] : []),
  );
  const vectors = solution ? solutionVectors(solution, resolution) : detection ? detectionVectors(detection) : [];
  byId('answer-body').replaceChildren(list('vectors', vectors), list('figures', figures(outcome)));
  byId('answer').hidden = false;
}
