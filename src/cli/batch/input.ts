import { type BigIntStats, statSync } from 'node:fs';
import { type Batch, parseBatch, readBatches } from '../../io/node/read-files.js';
import type { ReadOptions, RecordKind } from '../../io/types.js';
import { usageError } from '../flags.js';
import type { AnyRecord } from './report.js';

/** A stream that is quiet for this long after its first record is live: someone is waiting for the answer. */
const LIVE_AFTER_MS = 100;

/** Parts that only add to a record, and cannot make one by themselves. */
const ADDITIONS = ['lower', 'upper', 'radius', 'noiseVariance'];

export type Batches = AsyncGenerator<Batch<RecordKind>>;

/** The files and parts that the user named. */
export class Input {
  private readonly paths: readonly string[];
  private readonly options: ReadOptions<RecordKind, string>;
  private size: number | undefined = undefined;

  constructor(operands: readonly string[], options: ReadOptions<RecordKind, string>) {
    const parts = options.parts ?? {};
    const readsStdin = operands.length === 0 && Object.keys(parts).every((name) => ADDITIONS.includes(name));
    if (readsStdin && process.stdin.isTTY) throw usageError('no input: name a file, or - to type it; see --help');
    this.paths = readsStdin ? ['-'] : operands;
    this.options = options;
    const fromStdin = this.sources().filter((source) => source === '-' || source.startsWith('-:'));
    if (fromStdin.length > 1) throw usageError('standard input (-) can be read only once');
  }

  batches(): Batches {
    return readBatches(this.paths, this.options);
  }

  /** Whether writing to `path` would replace an input. */
  includes(path: string): boolean {
    const target = statOf(path);
    const files = this.sources().map((source) => statOf(source) ?? statOf(source.replace(/:[^:]*$/, '')));
    return target !== undefined && files.some((file) => file?.ino === target.ino && file.dev === target.dev);
  }

  /** The share of the input that so many bytes are. Undefined for a stream or a packed file. */
  fractionAt(bytes: number): number | undefined {
    const sizeOf = (path: string): number => (path.endsWith('.gz') ? 0 : Number(statOf(path)?.size ?? 0)) || Number.NaN;
    this.size ??= this.paths.reduce((sum, path) => sum + sizeOf(path), 0);
    return bytes > 0 && bytes <= this.size ? bytes / this.size : undefined;
  }

  private sources(): string[] {
    return [...this.paths, ...Object.values(this.options.parts ?? {}).filter((part) => typeof part === 'string')];
  }

  /** Reads just far enough to tell a lone record from a batch. `rest` carries on from there. */
  async peek(): Promise<{ head: AnyRecord[]; isLone: boolean; rest: Batches }> {
    const batches = this.batches();
    const head: AnyRecord[] = [];
    let next = batches.next();
    let isLone = false;
    while (head.length < 2) {
      const step = await (head.length === 1 && this.paths.includes('-') ? unlessQuiet(next) : next);
      isLone = step?.done === true;
      if (step === undefined || step.done) break;
      for (const record of parseBatch(step.value)) head.push(record);
      next = batches.next();
    }
    async function* rest(): Batches {
      const step = await next;
      if (!step.done) yield step.value;
      yield* batches;
    }
    return { head, isLone, rest: rest() };
  }
}

/** Undefined for whatever cannot be looked at: reading it will say why. */
function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

function unlessQuiet<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    // The extra turn lets input that is already there arrive first, however late the timer fires.
    const timer = setTimeout(() => setImmediate(() => resolve(undefined)), LIVE_AFTER_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
