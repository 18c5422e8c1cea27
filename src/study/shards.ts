// Shard files: one part of a seeded job, done anywhere and merged later. `docs/studies.md` documents the format.
import { IntlsqError } from '../errors.js';
import { hashWords } from './random.js';

const FORMAT = 'intlsq-shard';
const VERSION = 1;

/** Far above any job array, and small enough to list what is missing. */
const MOST_SHARDS = 1_000_000;

/** Part `index` of `count`, from 1. */
export interface Part {
  readonly index: number;
  readonly count: number;
}

/** Everything that decides a result. All the shards of one result hold the same job. */
export interface ShardJob {
  /** The command that wrote the shard. */
  readonly command: string;
  /** Where one run gives several results: the place of this one in the input. */
  readonly item?: number;
  readonly [setting: string]: unknown;
}

export interface Shard<Results = unknown> {
  readonly job: ShardJob;
  readonly part: Part;
  readonly results: Results;
  /** Where it was read, for messages. */
  readonly origin: string;
}

function isPart(index: unknown, count: unknown): boolean {
  if (!Number.isInteger(index) || !Number.isInteger(count)) return false;
  return (index as number) >= 1 && (index as number) <= (count as number) && (count as number) <= MOST_SHARDS;
}

/** Reads the value of `--shard`. */
export function parsePart(text: string): Part {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (isPart(index, count)) return { index, count };
  const expected = `i/N with i from 1 to N and N at most ${MOST_SHARDS}, such as 2/8`;
  throw new IntlsqError('BAD_OPTION', `a shard must be ${expected}, not ${JSON.stringify(text)}`);
}

/** The numbers below `total` that a part takes. They are dealt in turn, so that every part costs about the same. */
export function* shareOf({ index, count }: Part, total: number): Generator<number, void> {
  for (let number = index - 1; number < total; number += count) yield number;
}

/** Undoes `shareOf`: the items of every part, in the order of their numbers. */
export function interleave<Item>(parts: readonly (readonly Item[])[]): Item[] {
  const length = parts.reduce((total, part) => total + part.length, 0);
  return Array.from({ length }, (_, number) => parts[number % parts.length][Math.floor(number / parts.length)]);
}

/** JSON has no infinities and no NaN. Unlike `toJson`, this marks them so that `decode` can tell them from text. */
function encode(value: unknown): string {
  return JSON.stringify(value, (_, entry) =>
    typeof entry === 'number' && !Number.isFinite(entry) ? { $number: String(entry) } : entry,
  );
}

function decode(text: string): unknown {
  return JSON.parse(text, (_, entry) => (typeof entry?.$number === 'string' ? Number(entry.$number) : entry));
}

/** 32 hexadecimal digits that stand for a value: they show up accidents, not forgery. */
export function fingerprint(value: unknown): string {
  return hashWords(encode(value))
    .map((word) => (word >>> 0).toString(16).padStart(8, '0'))
    .join('');
}

/** A shard as one line of JSON, without its newline. */
export function formatShard(job: ShardJob, { index, count }: Part, results: unknown): string {
  const checksum = fingerprint([job, index, count, results]);
  return encode({ format: FORMAT, version: VERSION, job, shard: index, shards: count, results, checksum });
}

function refuse(message: string): never {
  throw new IntlsqError('BAD_FILE', message);
}

export function parseShard(line: string, origin: string): Shard {
  let parsed: Record<string, unknown> | null;
  try {
    parsed = decode(line) as Record<string, unknown> | null;
  } catch {
    return refuse(`${origin} is not a whole shard: it is cut short, or is not JSON`);
  }
  if (parsed?.format !== FORMAT) return refuse(`${origin} is not a shard; shards are written by --shard i/N`);
  const { version, job, shard: index, shards: count, results, checksum } = parsed;
  if (version !== VERSION) {
    refuse(`${origin} has shard format version ${encode(version)}, and this intlsq reads version ${VERSION}`);
  }
  if (checksum !== fingerprint([job, index, count, results]) || !isPart(index, count) || !job) {
    refuse(`${origin} has been changed since it was written: its checksum is wrong`);
  }
  return { job: job as ShardJob, part: { index, count } as Part, results, origin };
}

function requireSameJob(first: Shard, other: Shard): void {
  const [ours, theirs] = [first, other].map(({ job, part }): ShardJob => ({ ...job, shards: part.count }));
  for (const key in { ...ours, ...theirs }) {
    const [a, b] = [ours, theirs].map((job) => encode(job[key] ?? null));
    if (a === b) continue;
    refuse(`the shards are from different runs: ${first.origin} has ${key} ${a}, but ${other.origin} has ${b}`);
  }
}

/** `1-3, 7`, the way a job array takes them. */
function listRanges(numbers: readonly number[]): string {
  const starts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const ends = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(', ');
}

/** The shards of one job, in order. */
function complete(shards: readonly Shard[]): Shard[] {
  const { job, part } = shards[0];
  const byIndex = new Map<number, Shard>();
  for (const shard of shards) {
    requireSameJob(shards[0], shard);
    const { index } = shard.part;
    const twin = byIndex.get(index);
    if (twin) refuse(`shard ${index}/${part.count} is repeated: it is in ${twin.origin} and in ${shard.origin}`);
    byIndex.set(index, shard);
  }
  const indices = Array.from({ length: part.count }, (_, i) => i + 1);
  const missing = indices.filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    const whose = job.item === undefined ? '' : ` for item ${job.item}`;
    refuse(`missing ${missing.length === 1 ? 'shard' : 'shards'} ${listRanges(missing)} of ${part.count}${whose}`);
  }
  return indices.map((index) => byIndex.get(index) as Shard);
}

/** Sorts shards into whole jobs, by item. Refuses mismatched and repeated shards, and names missing ones. */
export function gatherShards(shards: readonly Shard[]): Shard[][] {
  if (shards.length === 0) refuse('there are no shards to merge');
  const byItem = new Map<number, Shard[]>();
  for (const shard of shards) {
    if (shard.job.command !== shards[0].job.command) requireSameJob(shards[0], shard);
    const item = shard.job.item ?? 0;
    if (!byItem.get(item)?.push(shard)) byItem.set(item, [shard]);
  }
  return [...byItem].sort(([a], [b]) => a - b).map(([, group]) => complete(group));
}
