// From the variables of a file, or from JSON, to records. A refusal becomes a record too, so that it loses no other.
import { linesOf } from '../formats/encoding.js';
import { isObject, type JsonObject, parseJson } from '../formats/json.js';
import { badFile, listOf, quote, refusal } from '../messages.js';
import type { InputRecord, Origin, PartName, RecordKind } from '../types.js';
import { sizeOf, type Value, type Variable } from '../values.js';
import { chooseFields, type Request } from './choose.js';
import { epochsOf } from './epochs.js';
import { FIELDS, FIELDS_OF, isKnownName } from './names.js';

export type AnyRecord = InputRecord<RecordKind>;

export function failure(error: unknown, origin: Origin, id?: unknown): AnyRecord {
  const { code, message } = refusal(error);
  return { id, origin, error: { code, message } };
}

/** The solver checks what a record holds, so nothing is claimed here beyond its keys. */
function success(value: JsonObject, origin: Origin, id: unknown): AnyRecord {
  return { id, origin, value } as unknown as AnyRecord;
}

function idOf(value: Value | undefined, epoch = 0): unknown {
  if (value?.type === 'list') return idOf(value.items[epoch]);
  if (value?.type === 'array') return sizeOf(value.shape) > epoch ? value.re[epoch] : undefined;
  return value?.type === 'json' ? value.json : value?.type === 'text' ? value.text : undefined;
}

/** The records in a set of variables. The keys of a JSON `object` that fill no field are passed on. */
export function* recordsOf(
  variables: Variable[],
  request: Request,
  origin: Origin,
  object?: JsonObject,
): Generator<AnyRecord> {
  const named = (pattern: RegExp) => variables.find(({ name }) => pattern.test(name))?.value;
  const ids = named(/^id$/) ?? named(/^\s*(?:\w+\.)?id\s*$/i) ?? (object && named(/^name$/i));
  try {
    const chosen = chooseFields(variables, request, object !== undefined);
    const { count, at } = epochsOf(chosen);
    const used = new Set(Object.values(chosen).map(({ name }) => name));
    const extras = Object.entries(object ?? {}).filter(([key]) => !used.has(key) && !Object.hasOwn(FIELDS, key));
    for (let epoch = 0; epoch < (count ?? 1); epoch++) {
      const place = count ? { ...origin, epoch: epoch + 1 } : origin;
      try {
        yield success({ ...Object.fromEntries(extras), ...at(epoch) }, place, idOf(ids, epoch));
      } catch (error) {
        yield failure(error, place, idOf(ids, epoch));
      }
    }
  } catch (error) {
    yield failure(error, origin, idOf(ids));
  }
}

export function variablesOf(json: unknown): Variable[] {
  if (!isObject(json)) return [{ name: '', value: { type: 'json', json } }];
  return Object.entries(json).flatMap(([name, item]): Variable[] =>
    name.toLowerCase() === 'real' && isObject(item)
      ? variablesOf(item).map((inner) => ({ ...inner, name: `real.${inner.name}` }))
      : [{ name, value: { type: 'json', json: item } }],
  );
}

function isNumbers(json: unknown): json is number[] {
  if (!Array.isArray(json)) return false;
  for (let i = 0; i < json.length; i++) if (typeof json[i] !== 'number') return false;
  return true;
}

/** Whether a problem is written just as the library takes it, as nearly every line of a long batch is. */
function isPlainProblem(object: JsonObject): boolean {
  if (!('float' in object || 'design' in object)) return false;
  return Object.keys(object).every((key) => {
    const json = object[key];
    if (!FIELDS_OF.problem.includes(key as PartName))
      return !isKnownName(key) && (key === 'id' || !/^(?:id|real)$/i.test(key));
    const { form } = FIELDS[key as PartName];
    if (form === 'number' || (form === 'bound' && typeof json === 'number')) return typeof json === 'number';
    if (form === 'vector' || form === 'bound') return isNumbers(json);
    return Array.isArray(json) && json.every((row) => isNumbers(row) && row.length === json[0].length);
  });
}

function holdsField(json: unknown): boolean {
  return isObject(json) && Object.entries(json).some(([key, item]) => typeof item === 'object' && isKnownName(key));
}

/** The records of a list, or of an object that only wraps them: under `cases`, say, or each under its own name. */
export function listedIn(json: unknown): unknown[] | undefined {
  if (Array.isArray(json)) return json.length === 0 || json.some(isObject) ? json : undefined;
  if (!isObject(json) || holdsField(json)) return undefined;
  const entries = Object.entries(json);
  const lists = entries.filter(([, item]) => Array.isArray(item) && item.some(holdsField));
  if (lists.length > 1) {
    throw badFile(`more than one list of records: ${listOf(lists, ([key]) => quote(key))}; choose with FILE:NAME`);
  }
  if (lists.length === 1) return lists[0][1] as unknown[];
  const named = entries.flatMap(([name, item]) => (isObject(item) && holdsField(item) ? [{ name, ...item }] : []));
  return named.length > 0 ? named : undefined;
}

function* recordsOfItem(json: unknown, request: Request, origin: Origin): Generator<AnyRecord> {
  if (!isObject(json)) yield* recordsOf(variablesOf(json), request, origin);
  else if (request.kind === 'problem' && Object.keys(request.parts).length === 0 && isPlainProblem(json)) {
    yield success(json, origin, json.id ?? json.name);
  } else yield* recordsOf(variablesOf(json), request, origin, json);
}

export function* recordsOfJson(values: unknown[], request: Request, origin: Origin): Generator<AnyRecord> {
  const items = values.length === 1 ? listedIn(values[0]) : values.flatMap((json) => listedIn(json) ?? [json]);
  if (values.length > 0 && items?.length === 0) throw badFile('the list is empty');
  if (!items) return yield* recordsOfItem(values[0], request, origin);
  for (const [index, item] of items.entries()) yield* recordsOfItem(item, request, { ...origin, item: index + 1 });
}

/** The records of JSON Lines whose first line has the number `origin.line`. */
export function* recordsOfLines(text: string, request: Request, origin: Origin): Generator<AnyRecord> {
  for (const [content, line] of linesOf(text, origin.line)) {
    if (!content.trim()) continue;
    try {
      yield* recordsOfJson(parseJson(content, line), request, { ...origin, line });
    } catch (error) {
      // A broken line usually still shows whose it is.
      yield failure(error, { ...origin, line }, /^\s*\{\s*"id"\s*:\s*"([^"\\\uffff]{1,200})"/.exec(content)?.[1]);
    }
  }
}
