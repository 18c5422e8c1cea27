// What a study or a comparison returns: plain tables, and how to plot them.

/** Null stands for a figure that could not be measured. */
export type Cell = string | number | null;

export type Row = Record<string, Cell>;

export interface Table {
  title: string;
  /** The heading of each key, with its unit, in the order to show them. */
  columns: Record<string, string>;
  rows: Row[];
  /** A long table, meant for plots and programs. The terminal leaves it out. */
  detail?: true;
}

/** A plot of one table. Its fields name that table's columns. */
export interface Plot {
  title: string;
  /** A key of `tables` or of `timings`. */
  table: string;
  /** `line` joins the points of a series; `dot` does not; `bar` is horizontal, with names on y; `heat` colours a grid. */
  mark: 'line' | 'dot' | 'bar' | 'heat';
  x: string;
  y: string;
  /** What the colour shows. */
  colour?: string;
  /** One panel for each value. */
  panel?: string;
  logX?: boolean;
  logY?: boolean;
}

export interface Findings {
  /** Seeded or counted: the same on every run. */
  tables: Record<string, Table>;
  /** Measured by the clock. */
  timings: Record<string, Table>;
  plots: Plot[];
}

export interface Report extends Findings {
  title: string;
  notes: string[];
  /** Only in a comparison. */
  recommendation?: { method: string; reason: string };
}

/** More than any sample size here can support, and than the papers print. */
const DIGITS = 6;

function tidy(cell: Cell | undefined): Cell {
  if (typeof cell !== 'number') return cell ?? null;
  if (!Number.isFinite(cell)) return null;
  return (Number.isInteger(cell) ? cell : Number(cell.toPrecision(DIGITS))) + 0;
}

/** Keeps only `columns`, and only what JSON can hold. */
export function table(title: string, columns: Record<string, string>, rows: readonly Partial<Row>[]): Table {
  const keys = Object.keys(columns);
  return { title, columns, rows: rows.map((row) => Object.fromEntries(keys.map((key) => [key, tidy(row[key])]))) };
}

export function detailTable(title: string, columns: Record<string, string>, rows: readonly Partial<Row>[]): Table {
  return { ...table(title, columns, rows), detail: true };
}

export function tableOf(findings: Findings, plot: Plot): Table {
  return findings.tables[plot.table] ?? findings.timings[plot.table];
}

/** A cell as people read it. */
export function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? '-';
  const size = Math.abs(cell);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return cell.toExponential(1);
  if (size >= 1000) return Math.round(cell).toLocaleString('en-US');
  // Hermite factors differ only in the fourth decimal.
  return String(Number(cell.toPrecision(Math.abs(size - 1) < 0.06 && size > 1 ? 5 : 4)));
}

/** Whether a column is aligned to the right. */
export function isNumeric({ rows }: Table, key: string): boolean {
  return rows.every((row) => typeof row[key] !== 'string');
}
