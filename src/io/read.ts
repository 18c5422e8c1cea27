import { IntlsqError } from '../errors.js';
import { type Contents, readContents } from './formats/detect.js';
import { parseJson } from './formats/json.js';
import { badFile, quote, refusalAt } from './messages.js';
import {
  type AnyRecord,
  failure,
  listedIn,
  recordsOf,
  recordsOfJson,
  recordsOfLines,
  variablesOf,
} from './records/assemble.js';
import { chooseByName, choosePart, type Request } from './records/choose.js';
import { epochsOf } from './records/epochs.js';
import { FIELDS, FIELDS_OF } from './records/names.js';
import type { InputRecord, PartName, ReadOptions, RecordKind, Source } from './types.js';
import type { Variable } from './values.js';

function jsonIn(contents: Exclude<Contents, { type: 'variables' }>): unknown[] {
  return contents.type === 'json' ? contents.values : parseJson(contents.text);
}

async function readPart(field: PartName, source: Source): Promise<Variable> {
  const choose = (variables: Variable[]) =>
    source.variable === undefined ? choosePart(field, variables) : chooseByName(source.variable, variables);
  const contents = await readContents(source);
  if (contents.type === 'variables') return choose(contents.variables);
  const values = jsonIn(contents).flatMap((json) => listedIn(json) ?? [json]);
  const items = values.map((json) => choose(variablesOf(json)));
  return items.length === 1 ? items[0] : { name: '', value: { type: 'list', items: items.map(({ value }) => value) } };
}

/** Refuses what cannot be asked of any file. */
export function checkReadOptions(options: ReadOptions<RecordKind, unknown>): void {
  const { kind = 'problem', parts = {}, bareMatrix = 'basis', ...unknown } = options;
  const check = (names: string[], allowed: string[], what: string) => {
    const stray = names.find((name) => !allowed.includes(name));
    if (stray !== undefined)
      throw new IntlsqError('BAD_OPTION', `${quote(`${stray}`)} is not ${what}: ${allowed.join(', ')}`);
  };
  check(Object.keys(unknown), ['kind', 'parts', 'bareMatrix'], 'an option');
  check([kind], Object.keys(FIELDS_OF), 'a kind of record');
  check([bareMatrix], FIELDS_OF.lattice, 'a matrix of a lattice');
  const given = Object.entries(parts).flatMap(([field, part]) => (part === undefined ? [] : [field]));
  check(given, FIELDS_OF[kind], `a part of a ${kind}`);
}

/** Reads the parts, once for all the records that they go into. */
export async function makeRequest<Part>(
  { kind = 'problem', parts = {}, bareMatrix = 'basis' }: ReadOptions<RecordKind, Part>,
  load: (part: Part) => Source | Promise<Source>,
): Promise<Request> {
  const request: Request = { kind, parts: {}, bareMatrix };
  for (const field of FIELDS_OF[kind]) {
    const part = parts[field];
    if (typeof part === 'number') request.parts[field] = { name: '', value: { type: 'json', json: part } };
    else if (part !== undefined) {
      const source = await load(part);
      try {
        const { name, value } = await readPart(field, source);
        request.parts[field] = { name: [source.name, name].filter(Boolean).join(':'), value };
      } catch (error) {
        throw refusalAt(source.name ?? field, error);
      }
    }
  }
  return request;
}

/** Whether a part has epochs of its own, which could not be paired with the records of a file. */
export function hasStackedPart({ parts }: Request): boolean {
  return Object.entries(parts).some(([field, part]) => {
    try {
      return epochsOf({ [field]: part }).count !== undefined;
    } catch {
      // Without its matrix, a stack of vectors has no shape.
      return FIELDS[field as PartName].form === 'vector';
    }
  });
}

function recordsIn(contents: Contents, { name: file, variable }: Source, request: Request): Iterable<AnyRecord> {
  if (contents.type === 'variables') {
    if (variable === undefined) return recordsOf(contents.variables, request, { file });
    const fields = contents.variables.filter(({ name }) => name.startsWith(`${variable}.`));
    return recordsOf(fields.length ? fields : [chooseByName(variable, contents.variables)], request, { file });
  }
  const stacked = hasStackedPart(request);
  if (contents.type === 'lines' && variable === undefined && !stacked) {
    return recordsOfLines(contents.text, request, { file });
  }
  const values = jsonIn(contents).map((json) => {
    if (variable === undefined) return json;
    const { name, value } = chooseByName(variable, variablesOf(json));
    const picked = value.type === 'json' ? value.json : undefined;
    return FIELDS_OF[request.kind].includes(name as PartName) ? { [name]: picked } : picked;
  });
  if (stacked && values.flatMap((json) => listedIn(json) ?? [json]).length > 1) {
    throw badFile('both this file and a part hold several records; give every field as a part, to pair them in order');
  }
  return recordsOfJson(values, request, { file });
}

/** The records of one file, or of the parts alone. They are cut out one at a time, as they are asked for. */
export async function* recordsOfSource(source: Source | undefined, request: Request): AsyncGenerator<AnyRecord> {
  try {
    if (source) yield* recordsIn(await readContents(source), source, request);
    else yield* recordsOf([], request, {});
  } catch (error) {
    yield failure(error, { file: source?.name });
  }
}

function toSource(input: Source | Source['content']): Source {
  const source = typeof input === 'string' || input instanceof Uint8Array ? { content: input } : input;
  if (typeof source?.content === 'string' || source?.content instanceof Uint8Array) return source;
  throw new IntlsqError('BAD_OPTION', 'expected a string, a Uint8Array, or { content, name } that holds one');
}

/**
 * The records in a file's content or in pasted text, in any format that is read. With no input, the parts alone make
 * the record. Whatever is wrong with the content comes back as a record with an `error`.
 */
export async function readRecords<Kind extends RecordKind = 'problem'>(
  input: Source | Uint8Array | string | undefined,
  options: ReadOptions<Kind, Source | Uint8Array | string> = {},
): Promise<InputRecord<Kind>[]> {
  checkReadOptions(options);
  const source = input === undefined ? undefined : toSource(input);
  const records: AnyRecord[] = [];
  try {
    for await (const record of recordsOfSource(source, await makeRequest(options, toSource))) records.push(record);
  } catch (error) {
    records.push(failure(error, {}));
  }
  return records as InputRecord<Kind>[];
}
