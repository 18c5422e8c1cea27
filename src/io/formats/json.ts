// JSON.parse, with limits in front, the slips of people and of Python forgiven, and errors that give the line.
import { checkNesting, checkRows, checkVariables } from '../limits.js';
import { badFile, lineAt, quote } from '../messages.js';
import { linesOf, UNDECODED } from './encoding.js';

export type JsonObject = Record<string, unknown>;

/** A string ends at its line at the latest, so that a lost quote cannot make the search start over. */
const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"?`;
const COMMENT = String.raw`(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)`;
const STRUCTURE = new RegExp(String.raw`[[\]{}]|${STRING}(?:\s*:)?|${COMMENT}`, 'g');
const COMMENTS = new RegExp(`${STRING}|${COMMENT}`, 'g');
const SLIPS = new RegExp(
  String.raw`${STRING}|,(?=\s*[\]}])|-?Infinity|NaN|[\u00a0\u2212]|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])`,
  'g',
);
/** How many lines may be broken at the start of JSON Lines before it is taken for something else. */
export const SNIFFED_LINES = 8;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Checks the limits and for repeated keys, and returns where each outermost value ends. */
function scan(text: string, firstLine: number): number[] {
  const ends: number[] = [];
  const open: (Set<string> | undefined)[] = [];
  let containers = 0;
  STRUCTURE.lastIndex = 0;
  for (let match = STRUCTURE.exec(text); match; match = STRUCTURE.exec(text)) {
    const token = match[0];
    if (token === '[' || token === '{') {
      checkNesting(open.push(token === '{' ? new Set() : undefined));
      checkRows(++containers);
    } else if (token === ']' || token === '}') {
      if (open.length === 1) ends.push(match.index + 1);
      open.pop();
    } else if (token[0] === '"' && token.endsWith(':')) {
      const key = token.slice(1, token.lastIndexOf('"'));
      const keys = open.at(-1);
      if (keys?.has(key)) {
        throw badFile(`line ${firstLine - 1 + lineAt(text, match.index)}: the key ${quote(key)} is given twice`);
      }
      if (keys) checkVariables(keys.add(key).size);
    }
  }
  return ends;
}

/** Drops comments and trailing commas, and quotes NaN, Infinity and integers that would lose digits. Lines stay where they are. */
function repair(text: string): string {
  const uncommented = text.replace(COMMENTS, (token) => (token[0] === '"' ? token : token.replace(/[^\n]+/g, ' ')));
  return uncommented.replace(SLIPS, (token) => {
    if (token[0] === '"') return token;
    if (token === '\u2212') return '-';
    if (/\d/.test(token) && String(Number(token)) === token) return token;
    return token === ',' || token === '\u00a0' ? ' ' : `"${token}"`;
  });
}

/** Engines do not always say where JSON goes wrong, so this finds the first thing that is no JSON token. */
function firstStrayToken(text: string): number {
  const token = new RegExp(String.raw`\s+|[[\]{}:]|,(?!\s*,)|${STRING}|-?\d[\d.eE+-]*|true|false|null`, 'y');
  let position = 0;
  while (token.test(text)) position = token.lastIndex;
  return position;
}

function syntaxError(text: string, firstLine: number, error: unknown): Error {
  const stated = /position (\d+)/.exec(String(error));
  const position = Math.min(stated ? Number(stated[1]) : firstStrayToken(text), text.trimEnd().length);
  const rest = text.slice(position, position + 20).split('\n')[0];
  const column = position - text.lastIndexOf('\n', position - 1);
  const hint = /^['‘“”A-Za-z]/.test(rest) ? '; keys and text need straight double quotes' : '';
  const cause = rest.trim() ? `unexpected ${quote(rest)}${hint}` : 'it ends too early';
  return badFile(`line ${firstLine - 1 + lineAt(text, position)}, column ${column}: not valid JSON: ${cause}`);
}

/** Refuses an id that would come out garbled, and Shift JIS whose second bytes pass for backslashes. */
function checkDecoded(text: string, firstLine: number): void {
  if (!text.includes(UNDECODED)) return;
  const position = text.search(new RegExp(String.raw`"(?:id|name)"\s*:\s*"[^"\n]*${UNDECODED}|${UNDECODED}\\`, 'i'));
  if (position < 0) return;
  const line = firstLine - 1 + lineAt(text, position);
  throw badFile(
    `line ${line}: the text is in a legacy code page, and nothing says which; save it in the UTF-8 encoding`,
  );
}

/** An entry of a lattice may have more digits than a double, and so has an id that is a time in nanoseconds. */
function mayBeRounded(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const items = Array.isArray(value) ? value : Object.values(value);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item === 'number' ? Math.abs(item) > Number.MAX_SAFE_INTEGER : mayBeRounded(item)) return true;
  }
  return false;
}

/** The values in `text`: usually one, but `jq` and `cat` put several in a row. */
export function parseJson(text: string, firstLine = 1): unknown[] {
  checkDecoded(text, firstLine);
  scan(text, firstLine);
  try {
    const value: unknown = JSON.parse(text);
    if (!mayBeRounded(value)) return [value];
  } catch {
    // Only text that fails pays for the repairs.
  }
  const repaired = repair(text);
  const values: unknown[] = [];
  let start = 0;
  for (const end of [...scan(repaired, firstLine), repaired.length]) {
    const piece = repaired.slice(start, end).replace(/^,/, ' ');
    try {
      if (piece.trim()) values.push(JSON.parse(piece));
    } catch (error) {
      throw syntaxError(piece, firstLine - 1 + lineAt(repaired, start), error);
    }
    start = end;
  }
  return values;
}

function isWholeObject(line: string): boolean {
  if (!line.startsWith('{') || !line.endsWith('}')) return false;
  try {
    return scan(line, 1)[0] === line.length;
  } catch {
    // A line that is refused is still a line, and is reported in its turn.
    return true;
  }
}

/** Whether an early line is a whole object, in a place where one JSON document could not have it. */
export function isJsonLines(text: string, name = ''): boolean {
  const hinted = /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(name);
  let previous = '';
  let seen = 0;
  for (const [untrimmed] of linesOf(text)) {
    const line = untrimmed.trim();
    if (!line || /^(?:#|\/\/)/.test(line)) continue;
    const continues = /[[:]$/.test(previous) || (previous.endsWith(',') && !hinted);
    if (!continues && isWholeObject(line)) return true;
    if (++seen === SNIFFED_LINES || (seen === 1 && /^(?:\[|\{$)/.test(line) && !hinted)) break;
    previous = line;
  }
  return false;
}
