// Published values beside ours. The values are in `published/`; the studies supply the measurements.
import { type Estimate, isBelow, percentage } from './statistics.js';
import { type Row, type Table, table } from './tables.js';

/** A table of a paper, or the figures that a passage quotes. */
export interface PublishedTable<Column extends string = string, Name extends string = string> {
  readonly source: string;
  readonly columns: readonly Column[];
  /** A name that ends in `(%)` is a percentage of samples. */
  readonly rows: Readonly<Record<Name, readonly number[]>>;
  /** The value that means "no effect", from which closeness is measured. Default 0. */
  readonly origin?: number;
}

/** A statement of a paper, and the test that we put it to. */
export interface Claim {
  readonly source: string;
  readonly statement: string;
  readonly measure: string;
  /** The paper's own figure for the measure, if it prints one. */
  readonly paper?: number;
  /** The claim holds if the measure lies above this, below this, or between the two. */
  readonly above?: number;
  readonly below?: number;
}

export function published<const Column extends string, const Name extends string>(
  source: string,
  columns: readonly Column[],
  rows: Record<Name, readonly number[]>,
  origin?: number,
): PublishedTable<Column, Name> {
  return { source, columns, rows, origin };
}

/** The papers leave laws unstated, and our reading of them moves figures by about this much. */
const CLOSE_POINTS = 5;
const CLOSE_SHARE = 0.2;

function judgeFigure(paper: number, { ours, low, high }: Estimate, margin: number): string {
  if (!Number.isFinite(ours)) return 'not measured';
  if (low <= paper && paper <= high) return 'matches';
  return Math.abs(ours - paper) <= margin ? 'close' : 'differs';
}

/** One row for each number in a published table. */
export function beside<Column extends string, Name extends string>(
  { source, columns, rows, origin = 0 }: PublishedTable<Column, Name>,
  measure: (column: Column, name: Name) => Estimate,
): Row[] {
  return columns.flatMap((column, j) =>
    (Object.keys(rows) as Name[]).map((name) => {
      const [paper, estimate] = [rows[name][j], measure(column, name)];
      const margin = name.endsWith('(%)') ? CLOSE_POINTS : CLOSE_SHARE * Math.abs(paper - origin);
      return {
        source,
        figure: `${column}: ${name}`,
        paper,
        ...estimate,
        verdict: judgeFigure(paper, estimate, margin),
      };
    }),
  );
}

export const ESTIMATE_COLUMNS = { ours: 'Ours', low: '95% from', high: 'to' };

export function figuresTable(rows: readonly Row[], title = 'Published figures'): Table {
  const columns = { source: 'Source', figure: 'Figure', paper: 'Paper', ...ESTIMATE_COLUMNS, verdict: 'Verdict' };
  return table(title, columns, rows);
}

function judgeClaim({ above = -Infinity, below = Infinity }: Claim, { ours, low, high }: Estimate): string {
  if (low > above && high < below) return 'reproduces';
  if (high <= above || low >= below) return 'does not reproduce';
  return Number.isNaN(ours) ? 'not measured' : 'undecided';
}

function describeTest({ above, below }: Claim): string {
  if (above === undefined) return `< ${below}`;
  return below === undefined ? `> ${above}` : `${above} to ${below}`;
}

/** A claim is settled only when the whole interval lies on one side of its test. */
export function claimsTable<Key extends string>(
  claims: Readonly<Record<Key, Claim>>,
  estimates: Readonly<Record<Key, Estimate>>,
  title = 'Claims',
): Table {
  const columns = {
    key: 'Key',
    source: 'Source',
    statement: 'Claim',
    measure: 'Measure',
    test: 'Holds if',
    paper: 'Paper',
  };
  const rows = (Object.keys(claims) as Key[]).map((key): Partial<Row> => {
    const [claim, estimate]: [Claim, Estimate] = [claims[key], estimates[key]];
    return { key, ...claim, test: describeTest(claim), ...estimate, verdict: judgeClaim(claim, estimate) };
  });
  return table(title, { ...columns, ...ESTIMATE_COLUMNS, verdict: 'Verdict' }, rows);
}

/** How often the first of a pair of positive measures is the smaller, among the pairs that differ. */
export function winRate(pairs: readonly (readonly number[])[]): Estimate {
  const untied = pairs.filter(([a, b]) => isBelow(a, b) || isBelow(b, a));
  return percentage(untied, ([a, b]) => a < b);
}

export const VERDICT_NOTE =
  'A claim reproduces when our whole 95% interval passes its test, and is undecided when the interval straddles it. ' +
  `A figure matches when the paper's value lies in our interval, and is close within ${CLOSE_POINTS} percentage points ` +
  `or ${100 * CLOSE_SHARE}% of the effect.`;
