// Matrices in brackets: MATLAB's `Q = [1 2; 3 4]`, Python's `[[1, 2], [3, 4]]` and fplll's `[[1 2] [3 4]]`.
// Nothing is evaluated, so a name whose value is computed is marked as unreadable.
import { checkEntries, checkNesting, checkRows, checkVariables } from '../limits.js';
import { badFile, quote, refusalAt } from '../messages.js';
import { toArray } from '../records/arrays.js';
import { type Entry, orUnreadable, type Value, type Variable, withAxes } from '../values.js';
import { joinComplex, parseNumber } from './numbers.js';

const TOKEN = new RegExp(
  [
    /%\{[ \t]*\n[\s\S]*?(?:\n[ \t]*%\}|$)/.source,
    /[%#].*|\/\/.*|\.\.\..*\n/.source,
    /(?<![\w\]).'])'[^'\n]{0,200}'|"[^"\n]{0,200}"/.source,
    /\([-+\d.eE]{1,60}j\)/.source,
    /[^\s[\](),;=%#']+|[^ \t\u00a0]/.source,
  ].join('|'),
  'g',
);
const ENDS_STATEMENT = new Set(['\n', ';', ',', '']);

class Tokens {
  current = '';
  line = 1;
  /** Entries and lists so far, for the limits. */
  entries = 0;
  lists = 0;
  private readonly matches: Iterator<RegExpMatchArray, undefined>;

  constructor(text: string) {
    this.matches = text.matchAll(TOKEN);
    this.take();
  }

  /** Returns the current token, and moves past comments to the next. The last is empty. */
  take(): string {
    const taken = this.current;
    if (taken === '\n') this.line++;
    for (;;) {
      this.current = this.matches.next().value?.[0] ?? '';
      if (!/^(?:[%#]|\/\/|\.\.\.[\s\S]*\n)/.test(this.current)) return taken;
      this.line += this.current.split('\n').length - 1;
    }
  }

  skip(...tokens: string[]): boolean {
    if (!tokens.includes(this.current)) return false;
    this.take();
    return true;
  }

  fail(message: string): never {
    throw badFile(`line ${this.line}: ${message}`);
  }
}

/** One pair of brackets: rows of numbers, or further brackets. */
interface Group {
  rows: Entry[][];
  lines: number[];
  groups: Group[];
  /** It has no comma, semicolon or fraction. */
  likeFplll: boolean;
  hasCommas: boolean;
}

function readNumber(tokens: Tokens): Entry | undefined {
  try {
    return parseNumber(tokens.current.replace(/^(-?)(?:np|numpy|math)\./, '$1'));
  } catch (error) {
    throw refusalAt(`line ${tokens.line}`, error);
  }
}

function readGroup(tokens: Tokens, depth: number): Group {
  checkNesting(depth);
  checkRows(++tokens.lists);
  const opened = tokens.line;
  const group: Group = { rows: [], lines: [], groups: [], likeFplll: true, hasCommas: false };
  let row: Entry[] | undefined;
  for (let previous = tokens.take(); !tokens.skip(']'); ) {
    const token = tokens.current;
    if (token === '') tokens.fail(`the bracket opened on line ${opened} is never closed`);
    if (token === ',' && (previous === ',' || previous === '[')) tokens.fail('a number is missing before a comma');
    if (token === ',' || token === ';') group.likeFplll = false;
    group.hasCommas ||= token === ',';
    const besideGroup = previous === ']';
    // Python wraps a long row after a comma; NumPy prints it wrapped, but then only inside further brackets.
    if (token === ';' || (token === '\n' && depth === 1)) row = undefined;
    previous = token;
    if (tokens.skip(',', ';', '\n')) continue;
    if (token === '[') {
      const inner = readGroup(tokens, depth + 1);
      // Julia would make these columns, and MATLAB one long row.
      if (besideGroup && inner.hasCommas)
        tokens.fail('lists stand side by side; if they are rows, put commas between them');
      group.groups.push(inner);
      group.likeFplll &&= inner.likeFplll;
      previous = ']';
      continue;
    }
    const entry = readNumber(tokens) ?? tokens.fail(`${quote(token)} is not a number`);
    if (!row) {
      row = [];
      group.rows.push(row);
      group.lines.push(tokens.line);
      checkRows(++tokens.lists);
    }
    checkEntries(++tokens.entries);
    row.push(entry);
    group.likeFplll &&= /^[-+]?\d+$/.test(token);
    tokens.take();
  }
  if (group.rows.length > 0 && group.groups.length > 0) tokens.fail('numbers and brackets are mixed in one list');
  return group;
}

function nestedOf({ rows, groups }: Group): unknown[] {
  return groups.length > 0 ? groups.map(nestedOf) : rows.length === 1 ? rows[0] : rows;
}

function valueOfGroup(group: Group, mayBeFplll: boolean): Value {
  const { rows, lines, groups } = group;
  if (groups.length === 0) return { type: 'table', rows, lines };
  if (!groups.every((inner) => inner.rows.length === 1)) return { type: 'json', json: nestedOf(group) };
  const table: Value = {
    type: 'table',
    rows: groups.map(({ rows }) => rows[0]),
    lines: groups.map(({ lines }) => lines[0]),
  };
  return mayBeFplll && group.likeFplll ? { ...withAxes(toArray(table), [1, 0]), fplll: true } : table;
}

/** A literal, if one comes next. */
function readLiteral(tokens: Tokens, named: boolean): Value | undefined {
  const wrapped = /^(?:\w+\.)?(?:array|matrix)$/.test(tokens.current) && tokens.take() && tokens.skip('(');
  if (tokens.current === '[') {
    const value = valueOfGroup(readGroup(tokens, 1), !named && !wrapped);
    // What follows the list is a `dtype`.
    if (wrapped) while (tokens.current && tokens.take() !== ')');
    const conjugate = tokens.skip("'");
    if (!conjugate && !tokens.skip('.T') && !(tokens.skip('.') && tokens.skip("'"))) return value;
    const array = toArray(value);
    const im = conjugate ? array.im?.map((entry) => -entry) : array.im;
    return { ...withAxes(array, [...array.shape.keys()].reverse()), im };
  }
  if (/^['"]./.test(tokens.current)) return { type: 'text', text: tokens.take().slice(1, -1) };
  const entry = readNumber(tokens);
  if (entry === undefined || !named) return undefined;
  const lines = [tokens.line];
  tokens.take();
  return { type: 'table', rows: [[entry]], lines };
}

/** Moves to the end of the statement, and tells whether it assigns to something. */
function skipStatement(tokens: Tokens): boolean {
  let assigns = false;
  for (let depth = 0; tokens.current && (depth > 0 || !ENDS_STATEMENT.has(tokens.current)); ) {
    const token = tokens.take();
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    assigns ||= token === '=' && depth === 0;
  }
  return assigns;
}

function computed(line: number): Value {
  return {
    type: 'unreadable',
    code: 'BAD_FILE',
    message: `line ${line}: it is computed, and only plain numbers are read`,
  };
}

function readAssigned(tokens: Tokens): Value {
  while (tokens.skip('\n'));
  const { line } = tokens;
  const value = orUnreadable(() => readLiteral(tokens, true));
  if (value && ENDS_STATEMENT.has(tokens.current) && value.type !== 'unreadable') return value;
  // After a fault inside brackets, the rest of them must not be taken for statements.
  if (value?.type === 'unreadable') while (tokens.current && tokens.take() !== ']');
  skipStatement(tokens);
  return value?.type === 'unreadable' ? value : computed(line);
}

/** NumPy prints whole numbers just as fplll does, but for the indent, and the one is the transpose of the other. */
function refuseIndentedRows(text: string): void {
  if (!/^\s*\[\[[-\d ]+\]\n \[/.test(text) || /[.,;e]/.test(text)) return;
  const advice = 'remove the indent if each row is a basis vector, or put "A =" in front if each column is';
  throw badFile(`these brackets may be fplll's or a matrix printed by NumPy; ${advice}`);
}

export function readBrackets(text: string): Variable[] {
  refuseIndentedRows(text);
  const tokens = new Tokens(joinComplex(text));
  const variables: Variable[] = [];
  let heading = '';
  while (tokens.current) {
    checkVariables(variables.length);
    if (tokens.skip('\n', ';', ',', '>>', '>>>', ']')) continue;
    const { line, current } = tokens;
    if (/^(?:\[|(?:\w+\.)?(?:array|matrix))$/.test(current)) {
      variables.push({ name: heading, value: readLiteral(tokens, false) ?? computed(line) });
      if (tokens.current !== '[' && !ENDS_STATEMENT.has(tokens.current)) {
        tokens.fail(`unexpected ${quote(tokens.current)} after the brackets; only plain numbers are read`);
      }
      heading = '';
      continue;
    }
    if (readNumber(tokens) !== undefined) tokens.fail(`${quote(current)} is outside the brackets`);
    const name = tokens.take().replace(/[-+*/:]$/, '');
    if (name === current && tokens.skip('=')) variables.push({ name, value: readAssigned(tokens) });
    else if (tokens.current === '\n' || (current.endsWith(':') && tokens.current === '[')) heading = name;
    // `Q(1, 2) = 5` and `Q *= 2` change Q. Other statements, such as `clear all`, change nothing.
    else if (skipStatement(tokens)) variables.push({ name, value: computed(line) });
  }
  return variables;
}
