// One table that holds several fields side by side, told apart by its header.
import type { Table, Variable } from '../values.js';
import { candidatesFor, isKnownName } from './names.js';

/** `Q_1`, `Q2` and `Q(:,3)` are all columns of `Q`. */
function stemOf(heading: string): string {
  return isKnownName(heading) ? heading : heading.replace(/[\s_.\d]{1,20}$/, '');
}

function columnsOf(table: Table, columns: number[]): Table {
  const rows = table.rows.map((row) => columns.map((column) => row[column] ?? null));
  // A short field beside a long one leaves empty cells below it.
  while (rows.at(-1)?.every((entry) => entry === null)) rows.pop();
  return { type: 'table', rows, lines: table.lines, decimalComma: table.decimalComma };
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
  const others = [...groups].filter(([name]) => !isKnownName(name));
  const rest = others.flatMap(([, columns]) => columns).sort((left, right) => left - right);
  if (has('float') && !has('covariance', 'weight') && rest.length === table.rows.length) {
    variables.push({ name: 'covariance', value: columnsOf(table, rest) });
  } else if (has('observations') && !has('design') && others.length === 1) {
    variables.push({ name: 'design', value: columnsOf(table, rest) });
  }
  return variables;
}
