// One table that holds several fields side by side, told apart by its header.
import type { Table, Variable } from '../values.js';
import { candidatesFor, FIELDS_OF, isKnownName, matchOf } from './names.js';

/** `Q_1`, `Q2` and `Q(:,3)` are all columns of `Q`. */
function stemOf(heading: string): string {
  return isKnownName(heading) ? heading : heading.replace(/[\s_.\d]{1,20}$/, '');
}

function columnsOf(table: Table, columns: number[]): Table {
  const rows = table.rows.map((row) => columns.map((column) => row[column] ?? null));
  // A short field beside a long one leaves empty cells below it.
  while (rows.at(-1)?.every((entry) => entry === null)) rows.pop();
  const header = table.header && columns.map((column) => table.header?.[column] ?? '');
  return { ...table, rows, header, asOneColumn: undefined };
}

/** Far above the rounding of a printed covariance, and far below what misplaced columns give. */
const GROSS_ASYMMETRY = 1e-3;

function isSymmetric({ rows }: Table): boolean {
  const at = (i: number, j: number) => Number(rows[i]?.[j]);
  const agree = (i: number, j: number) =>
    Math.abs(at(i, j) - at(j, i)) <= GROSS_ASYMMETRY * Math.sqrt(at(i, i) * at(j, j));
  return rows.every((row, i) => row.every((_, j) => agree(i, j)));
}

/** Columns headed `x2, x1` in the order of their numbers. A symmetric matrix moves only if that makes it so. */
export function inNumberedOrder(table: Table, symmetric: boolean): Table {
  const { header = [] } = table;
  const numbers = header.map((heading) => Number(/(\d{1,9})\D{0,9}$/.exec(heading)?.[1]));
  const order = [...header.keys()].sort((left, right) => numbers[left] - numbers[right]);
  const first = numbers[order[0]];
  const isSeries = (column: number, place: number) =>
    numbers[column] === first + place && stemOf(header[column]) === stemOf(header[0]);
  if (first > 1 || !order.every(isSeries) || order.every((column, place) => column === place)) return table;
  const ordered = columnsOf(table, order);
  return !symmetric || (!isSymmetric(table) && isSymmetric(ordered)) ? ordered : table;
}

/**
 * A variable for each name in the header. When only the target is named, the other columns are its matrix if they
 * leave no doubt: a square beside `float`, or one numbered series beside `observations`.
 */
export function splitColumns(table: Table): Variable[] {
  const groups = new Map<string, number[]>();
  for (const [column, heading] of (table.header ?? []).entries()) {
    const stem = stemOf(heading);
    if (!groups.get(stem)?.push(column)) groups.set(stem, [column]);
  }
  const variables = [...groups].map(([name, columns]) => ({ name, value: columnsOf(table, columns) }));
  const has = (...fields: Parameters<typeof candidatesFor>[0][]) =>
    fields.some((field) => candidatesFor(field, variables).length > 0);
  const others = [...groups].filter(([name]) => !FIELDS_OF.problem.some((field) => matchOf(name, field)));
  const rest = others.flatMap(([, columns]) => columns).sort((left, right) => left - right);
  if (has('float') && !has('covariance', 'weight') && rest.length === table.rows.length) {
    variables.push({ name: 'covariance', value: columnsOf(table, rest) });
  } else if (has('observations') && !has('design') && others.length === 1) {
    variables.push({ name: 'design', value: columnsOf(table, rest) });
  }
  return variables;
}
