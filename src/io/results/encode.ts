import { IntlsqError } from '../../errors.js';
import { joinBytes } from '../formats/encoding.js';
import { quote } from '../messages.js';
import type { ResultFormat } from '../types.js';
import { toJson } from './json.js';

/** The results as lines of `toJson`. A table needs two passes: one to find its columns, and one to fill them. */
export type Replay = () => Iterable<string> | AsyncIterable<string>;
export type Pieces = AsyncGenerator<string | Uint8Array>;

async function* encodeJson(replay: Replay): Pieces {
  let separator = '[\n';
  for await (const line of replay()) {
    yield separator + line;
    separator = ',\n';
  }
  yield separator === ',\n' ? '\n]\n' : '[]\n';
}

async function* encodeLines(replay: Replay): Pieces {
  for await (const line of replay()) yield `${line}\n`;
}

export const ENCODERS: Record<ResultFormat, () => Promise<(replay: Replay) => Pieces>> = {
  json: async () => encodeJson,
  jsonl: async () => encodeLines,
  csv: async () => (await import('./csv.js')).encodeCsv,
  npz: async () => (await import('./npz.js')).encodeNpz,
  mat: async () => (await import('./mat.js')).encodeMat,
};

/** The format that a file's extension, or a format's name, stands for. */
export function formatOf(name: string): ResultFormat {
  const extension = name
    .slice(name.lastIndexOf('.') + 1)
    .toLowerCase()
    .replace('ndjson', 'jsonl');
  if (Object.hasOwn(ENCODERS, extension)) return extension as ResultFormat;
  throw new IntlsqError(
    'BAD_OPTION',
    `cannot tell the format of ${quote(name)}: use .${Object.keys(ENCODERS).join(', .')}`,
  );
}

/** The content of a file of results: solutions, resolutions, reductions, detections or `{ id, error }`. */
export async function formatResults(results: Iterable<object>, format: ResultFormat): Promise<Uint8Array<ArrayBuffer>> {
  const encode = await ENCODERS[formatOf(format)]();
  const lines = Array.from(results, toJson);
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  for await (const piece of encode(() => lines)) pieces.push(typeof piece === 'string' ? encoder.encode(piece) : piece);
  return joinBytes(pieces);
}
