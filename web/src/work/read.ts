import { describeOrigin, type InputRecord, type RecordKind, readRecords, type Source, toJson } from 'intlsq/io';
import type { Entry, Input } from '../types.js';

async function readAs<Kind extends RecordKind>(kind: Kind, input: Input): Promise<InputRecord<Kind>[]> {
  if (typeof input === 'string') return readRecords(input, { kind });
  const wholes: Source[] = [];
  const parts: Record<string, Source> = {};
  for (const { file, part } of input) {
    const source = { name: file.name, content: new Uint8Array(await file.arrayBuffer()) };
    if (part === undefined) wholes.push(source);
    else if (part in parts) throw new Error(`${parts[part].name} and ${file.name} cannot both be the ${part}`);
    else parts[part] = source;
  }
  const sources = wholes.length > 0 ? wholes : [undefined];
  return (await Promise.all(sources.map((source) => readRecords(source, { kind, parts })))).flat();
}

function identify({ id, origin }: InputRecord<RecordKind>): Entry {
  const name = id === undefined || typeof id === 'string' ? id : toJson(id);
  return { id, label: [describeOrigin(origin), name].filter(Boolean).join(', ') };
}

/** The input holds problems or, if it names a constellation, MIMO transmissions. */
export async function read(input: Input): Promise<Entry[]> {
  const problems = await readAs('problem', input);
  const hasParts = typeof input !== 'string' && input.some(({ part }) => part);
  // A real channel H with its y would also pass for a design, so anything but a float solution is read both ways.
  if (!hasParts && !(problems[0]?.value && 'float' in problems[0].value)) {
    const transmissions = await readAs('detection', input);
    if (transmissions.some(({ value }) => value?.constellation !== undefined))
      return transmissions.map((record) => ({ ...identify(record), transmission: record.value, error: record.error }));
  }
  return problems.map((record) => ({ ...identify(record), problem: record.value, error: record.error }));
}
