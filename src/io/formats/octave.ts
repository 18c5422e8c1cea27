// Octave's text format, which its `save` writes by default: `# name:` and `# type:` lines, sizes, then the numbers.
import { checkEntries, checkNesting, checkRows, checkVariables } from '../limits.js';
import { badFile, quote } from '../messages.js';
import { numericArray, orUnreadable, sizeOf, type Value, type Variable } from '../values.js';
import { linesOf } from './encoding.js';
import { listValue, matlabArray, within } from './matlab.js';
import { parseNumber } from './numbers.js';

/** All that follows one `# name:` line. The members of a cell or a structure are the sections after it. */
interface Section {
  name: string;
  line: number;
  keys: Map<string, string>;
  body: string[];
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  let lines = 0;
  for (const [content, line] of linesOf(text)) {
    const [, key, value] = /^[#%] (name|type|rows|columns|ndims|nnz|length|elements): (.*)/.exec(content) ?? [];
    if (key === 'name') checkVariables(sections.push({ name: value.trim(), line, keys: new Map(), body: [] }));
    else if (key) sections.at(-1)?.keys.set(key, value.trim());
    else if (content && !/^[#%] /.test(content)) {
      checkEntries(++lines);
      sections.at(-1)?.body.push(content);
    }
  }
  return sections;
}

function numbersIn(lines: string[]): { re: Float64Array; im?: Float64Array } {
  const [re, im]: number[][] = [[], []];
  for (const line of lines) {
    for (const [word] of line.matchAll(/\S+/g)) {
      const parts = word[0] === '(' && word.endsWith(')') ? word.slice(1, -1).split(',', 2) : [word];
      for (const [index, part] of parts.entries()) {
        const number = part === 'NA' ? Number.NaN : parseNumber(part);
        if (typeof number !== 'number') throw badFile(`${quote(word)} is not a number`);
        checkEntries((index ? im : re).push(number));
      }
    }
  }
  return { re: Float64Array.from(re), im: im.length ? Float64Array.from(im) : undefined };
}

function shapeOf({ keys, body }: Section): number[] {
  const sizes = keys.has('ndims') ? (body[0] ?? '').trim().split(/\s+/, 99) : [keys.get('rows'), keys.get('columns')];
  if (!sizes.every((size) => /^\d{1,10}$/.test(size ?? ''))) throw badFile('its size is missing or damaged');
  return sizes.map(Number);
}

function readRange(body: string[]): Value {
  const [base, limit, increment] = numbersIn(body).re;
  // The limit need not be reached, and a step such as 0.1 reaches it only to rounding.
  const count = Math.max(0, Math.floor(((limit - base) / increment) * (1 + 4 * Number.EPSILON)) + 1);
  if (Number.isNaN(count)) throw badFile('its range is damaged');
  checkRows(count);
  return matlabArray(
    [1, count],
    new Float64Array(count).map((_, i) => base + i * increment),
  );
}

/** A line an entry: row, column, value. */
function readSparse(section: Section): Value {
  const { re: triples, im } = numbersIn(section.body);
  if (triples.length !== 3 * Number(section.keys.get('nnz'))) throw badFile('it is cut short or damaged');
  const [rows, columns, re] = [0, 1, 2].map((place) => triples.filter((_, i) => i % 3 === place));
  return {
    type: 'sparse',
    shape: shapeOf(section),
    rows: rows.map((i) => i - 1),
    columns: columns.map((j) => j - 1),
    re,
    im,
  };
}

function readValue(section: Section, type: string): Value {
  const { keys, body } = section;
  if (type.endsWith('string')) {
    const items = body.map((text): Value => ({ type: 'text', text: text.trimEnd() }));
    return items.length > 1 ? { type: 'list', items } : { type: 'text', text: body[0] ?? '' };
  }
  if (type.endsWith('range')) return readRange(body);
  if (type.startsWith('sparse')) return readSparse(section);
  if (!/(?:scalar|matrix|bool)$/.test(type) || type.startsWith('permutation')) {
    throw badFile(`the type ${quote(type)} is not read; save a full numeric array instead`);
  }
  const { re, im } = numbersIn(keys.has('ndims') ? body.slice(1) : body);
  if (!type.endsWith('matrix')) return matlabArray([1, 1], re, im);
  const shape = shapeOf(section);
  if (type.includes('diagonal')) {
    if (re.length !== Math.min(...shape)) throw badFile('it is cut short or damaged');
    const indices = re.map((_, i) => i);
    return { type: 'sparse', shape, rows: indices, columns: indices, re, im };
  }
  const array = matlabArray(shape, re, im);
  // With `rows` and `columns` it is written row by row, and with `ndims` column by column.
  return keys.has('ndims') ? array : { ...array, strides: numericArray(shape, 'row-major', re).strides };
}

function readVariable(sections: Iterator<Section, undefined>, section: Section | undefined, depth: number): Variable[] {
  if (!section) throw badFile('the Octave file is cut short');
  checkNesting(depth);
  const name = section.name === '<cell-element>' ? '' : section.name;
  const type = (section.keys.get('type') ?? '').replace('global ', '');
  const members = (count: number) => {
    checkRows(count);
    return Array.from({ length: count }, () => readVariable(sections, sections.next().value, depth + 1));
  };
  if (type === 'cell') return [{ name, value: listValue(members(sizeOf(shapeOf(section)))) }];
  // The fields of an array of structures are cells, and so lists of epochs already.
  if (type.endsWith('struct')) return within(name, members(Math.abs(Number(section.keys.get('length')) || 0)).flat());
  const value = orUnreadable(() => readValue(section, type));
  if (value.type === 'unreadable') value.message = `line ${section.line}: ${value.message}`;
  // A function handle is followed by the variables that it captured, which are not the file's own.
  if (type === 'function handle') members(Math.abs(Number(section.keys.get('length')) || 0));
  return [{ name, value }];
}

export function readOctave(text: string): Variable[] {
  const sections = sectionsOf(text).values();
  const variables: Variable[][] = [];
  for (const section of sections) variables.push(readVariable(sections, section, 0));
  return variables.flat();
}
