// Paths and standard input, as streams of bytes.
import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { IntlsqError } from '../../errors.js';
import { ENCODING_BYTES, isGzip, joinBytes, wideEncoding } from '../formats/encoding.js';
import { checkBytes } from '../limits.js';
import { badFile } from '../messages.js';

export type Chunks = AsyncIterableIterator<Uint8Array>;

/** Large enough to be worth a message to a worker, and small enough that its text dies in the young generation. */
const CHUNK_BYTES = 96 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** A failure of the system, in plain words. */
export function systemError(action: string, error: unknown): unknown {
  if (error instanceof IntlsqError || !(error instanceof Error) || !('code' in error)) return error;
  return badFile(`${action}: ${CAUSES[String(error.code)] ?? error.message}`);
}

/** Splits `file.mat:name`, unless a file has that very name. `-` is standard input. */
export function locate(argument: string): { path: string; name: string; variable?: string } {
  const [, path = argument, variable] = (!existsSync(argument) && /^(.{2,}|-):([^:/\\]+)$/.exec(argument)) || [];
  return { path, name: path === '-' ? 'stdin' : path, variable };
}

async function* fileChunks(path: string): Chunks {
  const file = await open(path);
  try {
    for (;;) {
      const { buffer, bytesRead } = await file.read(new Uint8Array(CHUNK_BYTES), 0, CHUNK_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function* prepend(head: Uint8Array, rest: Chunks): Chunks {
  try {
    yield head;
    yield* rest;
  } finally {
    await rest.return?.();
  }
}

/** Reads until `enough` says so, or to the end. The rest of the stream stays open. */
export async function take(chunks: Chunks, enough: (chunk: Uint8Array, total: number) => boolean): Promise<Uint8Array> {
  const taken: Uint8Array[] = [];
  let total = 0;
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    total += next.value.length;
    checkBytes(total);
    taken.push(next.value);
    if (enough(next.value, total)) break;
  }
  return taken.length === 1 ? taken[0] : joinBytes(taken);
}

async function* gunzipped(chunks: Chunks): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // An error anywhere in the pipeline also ends its last stream, which is where it is caught.
  yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
}

async function* asUtf8(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** The bytes of a file, unpacked, and with UTF-16 turned to UTF-8 so that a line ends at the byte 10. */
export async function* chunksOf(path: string): Chunks {
  let chunks: Chunks = path === '-' ? process.stdin[Symbol.asyncIterator]() : fileChunks(path);
  const peek = async () => {
    const head = await take(chunks, (_, total) => total >= ENCODING_BYTES);
    chunks = prepend(head, chunks);
    return head;
  };
  try {
    if (isGzip(await peek())) chunks = gunzipped(chunks);
    const encoding = wideEncoding(await peek());
    yield* encoding ? asUtf8(chunks, encoding) : chunks;
  } catch (error) {
    throw systemError('cannot be read', error);
  }
}
