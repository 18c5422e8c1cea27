// An ordered map over worker threads. A small job runs in the calling thread and starts none.
import type { Tinypool } from 'tinypool';
import { IntlsqError } from '../errors.js';
import type { Envelope, Reply } from './task-worker.js';

/** A module whose file name ends in `worker.ts`, and whose default export does one task. */
export interface WorkerModule<Task, Result> {
  /** Its path under `src/`, without the ending: `cli/batch-worker`. */
  readonly name: string;
  /** Its default export. Tasks and results must survive `structuredClone`. */
  readonly run: (task: Task) => Result | Promise<Result>;
}

export interface PoolOptions {
  /** Default: every core. */
  threads?: number;
  /** Aborting ends a map early, without an error. */
  signal?: AbortSignal;
  /** The job is known to be long, so no task should hold up the calling thread. */
  long?: boolean;
}

/** Starting threads and warming them up costs about this much, so a job must first prove to be longer. */
const SMALL_JOB_MS = 150;

/** The longest run of tasks in the calling thread before signals and timers get a turn. */
const TURN_MS = 20;

/** Enough that no thread waits for a slow neighbour, and few enough to keep memory flat. */
const TASKS_PER_THREAD = 4;

/** Tasks make short-lived garbage only. V8's default nursery would add 40 MB a thread. */
const NURSERY_MB = 8;

/** The bundler may put this code in any file of `dist/`. */
function builtModule(name: string): string {
  const here = import.meta.url;
  return `${here.slice(0, here.lastIndexOf('/dist/'))}/dist/${name}.js`;
}

export class Pool<Task, Result> {
  private readonly worker: WorkerModule<Task, Result>;
  private readonly signal: AbortSignal | undefined;
  private threads: number | undefined;
  private workers: Promise<Tinypool> | undefined = undefined;
  private inlineMs: number;
  private turnedAt = 0;

  constructor(worker: WorkerModule<Task, Result>, { threads, signal, long }: PoolOptions = {}) {
    this.worker = worker;
    this.threads = threads;
    this.signal = signal;
    this.inlineMs = long ? Infinity : 0;
  }

  /** The results, in the order of the tasks. Tasks are drawn only a little ahead of the consumer. */
  async *map(tasks: Iterable<Task> | AsyncIterable<Task>): AsyncGenerator<Result, void> {
    const source = Symbol.asyncIterator in tasks ? tasks[Symbol.asyncIterator]() : tasks[Symbol.iterator]();
    // Each link holds one result and draws the next task when there is room, so a late task never delays a result.
    type Link = { result: Promise<Result>; next: () => Promise<Link | undefined> };
    let ahead = 0;
    let newest: Link | undefined;
    let ended = false;
    const draw = async (): Promise<Link | undefined> => {
      const step = ended ? undefined : await source.next();
      if (step === undefined || step.done || ended) return undefined;
      let following: Promise<Link | undefined> | undefined;
      const next = (): Promise<Link | undefined> => {
        following ??= heard(draw());
        return following;
      };
      const link: Link = { result: heard(this.run(step.value)), next };
      newest = link;
      ahead++;
      drawAhead();
      return link;
    };
    const drawAhead = (): void => {
      if (this.isParallel() && ahead < TASKS_PER_THREAD * (this.threads ?? 1)) newest?.next();
    };

    try {
      for (let link = await this.unlessAborted(draw()); link; link = await this.unlessAborted(link.next())) {
        const done = await this.unlessAborted(link.result.then((result) => ({ result })));
        if (done === undefined) return;
        ahead--;
        drawAhead();
        yield done.result;
      }
    } finally {
      ended = true;
      // Not awaited: the source may be waiting for input that never comes.
      heard(Promise.resolve(source.return?.()));
    }
  }

  /** Does one task in a worker, whatever the size of the job. Undefined if it was aborted. */
  offload(task: Task): Promise<Result | undefined> {
    return this.unlessAborted(this.send(task));
  }

  /** From now on every task goes to a worker, as with `long`. */
  expectLong(): void {
    this.inlineMs = Infinity;
  }

  /** Ends the threads, and any task that they are in. */
  async close(): Promise<void> {
    const workers = await this.workers;
    workers?.cancelPendingTasks();
    await workers?.destroy();
  }

  private isParallel(): boolean {
    return this.inlineMs === Infinity || (this.inlineMs > SMALL_JOB_MS && this.threads !== 1);
  }

  private async run(task: Task): Promise<Result> {
    if (this.isParallel()) return this.send(task);
    if (this.inlineMs - this.turnedAt > TURN_MS) {
      this.turnedAt = this.inlineMs;
      await new Promise(setImmediate);
      this.signal?.throwIfAborted();
    }
    const start = performance.now();
    const result = await this.worker.run(task);
    this.inlineMs += performance.now() - start;
    return result;
  }

  private async send(task: Task): Promise<Result> {
    this.workers ??= this.start();
    const envelope: Envelope = { module: builtModule(this.worker.name), task };
    const reply: Reply = await (await this.workers).run(envelope);
    if ('refusal' in reply) throw new IntlsqError(reply.refusal.code, reply.refusal.message);
    return reply.result as Result;
  }

  private async start(): Promise<Tinypool> {
    const [{ Tinypool }, { availableParallelism }] = await Promise.all([import('tinypool'), import('node:os')]);
    this.threads ??= availableParallelism();
    return new Tinypool({
      filename: builtModule('parallel/task-worker'),
      minThreads: 1,
      maxThreads: this.threads,
      idleTimeout: 2 ** 31 - 1,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
  }

  private unlessAborted<Value>(work: Promise<Value>): Promise<Value | undefined> {
    const { signal } = this;
    if (signal === undefined) return work;
    return new Promise((resolve, reject) => {
      const abort = (): void => resolve(undefined);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }
}

/** Work that is started ahead may fail before, or without, being awaited. */
function heard<Value>(work: Promise<Value>): Promise<Value> {
  work.catch(() => {});
  return work;
}

/** The result of each task, in order, from a pool that lasts as long as the loop over them. */
export async function* mapInOrder<Task, Result>(
  worker: WorkerModule<Task, Result>,
  tasks: Iterable<Task> | AsyncIterable<Task>,
  options?: PoolOptions,
): AsyncGenerator<Result, void> {
  const pool = new Pool(worker, options);
  try {
    yield* pool.map(tasks);
  } finally {
    await pool.close();
  }
}
