import { statSync } from 'node:fs';
import { cleanText, decodeText, joinBytes } from '../formats/encoding.js';
import { isJsonLines, SNIFFED_LINES } from '../formats/json.js';
import { checkBytes, FILE_LIMITS } from '../limits.js';
import { refusalAt } from '../messages.js';
import { checkReadOptions, hasStackedPart, makeRequest, recordsOfSource } from '../read.js';
import { type AnyRecord, failure, recordsOfLines } from '../records/assemble.js';
import type { Request } from '../records/choose.js';
import type { InputRecord, Origin, ReadOptions, RecordKind, Source } from '../types.js';
import { type Chunks, chunksOf, locate, prepend, take } from './bytes.js';

/** Some records, or some lines that are not parsed yet. It survives `postMessage`; open it with `parseBatch`. */
export type Batch<Kind extends RecordKind = 'problem'> =
  { records: InputRecord<Kind>[] } | { lines: Uint8Array; origin: Origin; request: Request };

const NEWLINE = 10;
const OPENING_BRACE = 123;
/** Enough to be worth a message to a worker, and few enough that a stack of epochs is shared among several. */
const RECORDS_PER_BATCH = 32;

/** Buffer's search is many times faster than Uint8Array's. */
function searchable(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function countLines(bytes: Uint8Array): number {
  const buffer = searchable(bytes);
  let count = 0;
  for (let at = buffer.indexOf(NEWLINE); at >= 0; at = buffer.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

async function readWhole(path: string, chunks: Chunks): Promise<Uint8Array> {
  if (path !== '-') checkBytes(statSync(path, { throwIfNoEntry: false })?.size ?? 0);
  return take(chunks, () => false);
}

async function loadPart(argument: string): Promise<Source> {
  const { path, name, variable } = locate(argument);
  const chunks = chunksOf(path);
  try {
    const first = await take(chunks, () => true);
    return { content: await readWhole(path, prepend(first, chunks)), name, variable };
  } catch (error) {
    throw refusalAt(name, error);
  } finally {
    await chunks.return?.();
  }
}

/** Reads no more than it takes to tell, so that a program that sends one line and waits gets its answer. */
async function sniff(chunks: Chunks, name: string): Promise<{ head: Uint8Array; isLines: boolean }> {
  let head: Uint8Array = new Uint8Array();
  let hasObject = false;
  // Only a line that may be an object is worth following to its end.
  const isEnough = (chunk: Uint8Array) => {
    hasObject ||= searchable(chunk).includes(OPENING_BRACE);
    return !hasObject || searchable(chunk).includes(NEWLINE);
  };
  for (let round = 0; round < SNIFFED_LINES; round++) {
    const more = await take(chunks, isEnough);
    head = joinBytes([head, more]);
    const complete = head.subarray(0, searchable(head).lastIndexOf(NEWLINE) + 1);
    const text = cleanText(decodeText(complete));
    if (isJsonLines(text, name) && !text.includes('\0')) return { head, isLines: true };
    if (more.length === 0) break;
  }
  return { head, isLines: false };
}

async function* lineBatches(chunks: Chunks, file: string, request: Request): AsyncGenerator<Batch<RecordKind>> {
  let pending: Uint8Array[] = [];
  let pendingBytes = 0;
  let line = 1;
  const batchOf = (last: Uint8Array): Batch<RecordKind> => {
    const origin = { file, line };
    try {
      checkBytes(pendingBytes);
      return { lines: joinBytes([...pending, last]), origin, request };
    } catch (error) {
      return { records: [failure(error, origin)] };
    }
  };
  for await (const chunk of chunks) {
    // An overlong line is dropped alone, so the batch that reports it ends with it.
    const overlong = pendingBytes > FILE_LIMITS.bytes;
    const end = (overlong ? searchable(chunk).indexOf(NEWLINE) : searchable(chunk).lastIndexOf(NEWLINE)) + 1;
    if (end > 0) {
      yield batchOf(chunk.subarray(0, end));
      line += countLines(chunk.subarray(0, end));
      [pending, pendingBytes] = [[], 0];
    } else if (overlong) pending = [];
    pending.push(chunk.subarray(end));
    pendingBytes += chunk.length - end;
  }
  if (pendingBytes > 0) yield batchOf(new Uint8Array());
}

async function* recordBatches(source: Source | undefined, request: Request): AsyncGenerator<Batch<RecordKind>> {
  let records: AnyRecord[] = [];
  for await (const record of recordsOfSource(source, request)) {
    if (records.push(record) < RECORDS_PER_BATCH) continue;
    yield { records };
    records = [];
  }
  if (records.length > 0) yield { records };
}

async function* fileBatches(argument: string, request: Request): AsyncGenerator<Batch<RecordKind>> {
  const { path, name, variable } = locate(argument);
  const chunks = chunksOf(path);
  try {
    const { head, isLines } = await sniff(chunks, name);
    const all = prepend(head, chunks);
    if (isLines && variable === undefined && !hasStackedPart(request)) yield* lineBatches(all, name, request);
    else yield* recordBatches({ content: await readWhole(path, all), name, variable }, request);
  } catch (error) {
    yield { records: [failure(error, { file: name })] };
  } finally {
    await chunks.return?.();
  }
}

/** As `readFiles`, but JSON Lines is left unparsed, so that worker threads can share that work. */
export async function* readBatches<Kind extends RecordKind = 'problem'>(
  paths: readonly string[],
  options: ReadOptions<Kind, string> = {},
): AsyncGenerator<Batch<Kind>> {
  checkReadOptions(options);
  let request: Request;
  try {
    request = await makeRequest(options, loadPart);
  } catch (error) {
    return yield { records: [failure(error, {})] } as Batch<Kind>;
  }
  if (paths.length === 0) yield* recordBatches(undefined, request) as AsyncGenerator<Batch<Kind>>;
  for (const path of paths) yield* fileBatches(path, request) as AsyncGenerator<Batch<Kind>>;
}

/** The records of a batch, in order, on any thread. */
export function parseBatch<Kind extends RecordKind>(batch: Batch<Kind>): InputRecord<Kind>[] {
  if ('records' in batch) return batch.records;
  return [...recordsOfLines(cleanText(decodeText(batch.lines)), batch.request, batch.origin)] as InputRecord<Kind>[];
}

/**
 * The records in these files, in order. `-` is standard input and `file.mat:name` is one variable, in `parts` too.
 * With no paths, the parts alone make the record. JSON Lines is streamed. Whatever is wrong with a file, even that
 * it is missing, comes back as a record with an `error`.
 */
export async function* readFiles<Kind extends RecordKind = 'problem'>(
  paths: readonly string[],
  options: ReadOptions<Kind, string> = {},
): AsyncGenerator<InputRecord<Kind>> {
  for await (const batch of readBatches(paths, options)) yield* parseBatch(batch);
}
