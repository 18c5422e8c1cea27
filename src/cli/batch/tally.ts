// The figures behind a batch's summary. They take bounded memory, and add up to the same in any grouping.
import { formatCount, formatNumber } from '../../format.js';

export interface Tally {
  records: number;
  refused: number;
  ranOut: number;
  firstRefusal: string | undefined;
  /** How often each label was given. */
  readonly labels: Map<string, number>;
  /** The same, for what may be said of a record besides its label. */
  readonly remarks: Map<string, number>;
  /** How often each value of the operation's main figure came up, to the digits that are shown. */
  readonly figures: Map<number, number>;
}

const FIGURE_DIGITS = 3;
const QUANTILES = { least: 0, '5%': 0.05, median: 0.5, '95%': 0.95, greatest: 1 };

export function emptyTally(): Tally {
  return {
    records: 0,
    refused: 0,
    ranOut: 0,
    firstRefusal: undefined,
    labels: new Map(),
    remarks: new Map(),
    figures: new Map(),
  };
}

function add<Key>(counts: Map<Key, number>, key: Key, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

export function countLabel(tally: Tally, label: string, kind: 'labels' | 'remarks' = 'labels'): void {
  add(tally[kind], label, 1);
}

export function countFigure(tally: Tally, figure: number | undefined): void {
  if (figure !== undefined && !Number.isNaN(figure)) add(tally.figures, Number(figure.toPrecision(FIGURE_DIGITS)), 1);
}

export function addTally(total: Tally, more: Tally): void {
  total.records += more.records;
  total.refused += more.refused;
  total.ranOut += more.ranOut;
  total.firstRefusal ??= more.firstRefusal;
  for (const [label, count] of more.labels) add(total.labels, label, count);
  for (const [remark, count] of more.remarks) add(total.remarks, remark, count);
  for (const [figure, count] of more.figures) add(total.figures, figure, count);
}

/** For example `3 optimal`, commonest first. */
export function listLabels(labels: Tally['labels']): string[] {
  const sorted = [...labels].sort(([a, aCount], [b, bCount]) => bCount - aCount || (a < b ? -1 : 1));
  return sorted.map(([label, count]) => `${formatCount(count)} ${label}`);
}

/** One line of quantiles by nearest rank, or none if there are no figures. */
export function spreadOf(name: string, { figures }: Tally): string[] {
  const sorted = [...figures].sort(([a], [b]) => a - b);
  const total = sorted.reduce((sum, [, count]) => sum + count, 0);
  if (total === 0) return [];
  const quantile = (share: number): number => {
    let below = 0;
    for (const [figure, count] of sorted) {
      below += count;
      if (below >= share * total) return figure;
    }
    return Number.NaN;
  };
  const parts = Object.entries(QUANTILES).map(([label, share]) => `${label} ${formatNumber(quantile(share))}`);
  return [`${name}: ${parts.join(', ')}`];
}
