// An ordered map over worker threads. A small job runs in the calling thread and starts none.
import { availableParallelism } from 'node:os';
import { Crew } from './crew.js';

/** A module whose file name ends in `worker.ts`, and whose default export does one task. */
export interface WorkerModule<Task, Result> {
  /** Its path under `src/`, without the ending: `cli/batch/worker`. */
  readonly name: string;
  /** Its default export. Tasks and results must survive `structuredClone`. */
  readonly run: (task: Task) => Result | Promise<Result>;
  /** No call of `run` takes long. So the calling thread can be one of the threads, which saves messages and memory. */
  readonly brief?: boolean;
  /** The buffers of a task that may be moved to a thread, and not copied. */
  readonly transfer?: (task: Task) => ArrayBuffer[];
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

/** The brief tasks that a helper holds, to last it while the calling thread is in one of its own. */
const HELPER_DEPTH = 4;

/** A task that is under way, or undefined after the last. */
type Started<Result> = Promise<{ result: Promise<Result> } | undefined>;

export class Pool<Task, Result> {
  private readonly worker: WorkerModule<Task, Result>;
  private readonly signal: AbortSignal | undefined;
  private readonly threads: number;
  /** The threads that share brief tasks with the calling thread. */
  private helpers: Crew | undefined = undefined;
  /** The threads that do all the work, while the calling thread only waits. */
  private workers: Crew | undefined = undefined;
  private isLong: boolean;
  private inlineMs = 0;
  private turnedAt = 0;

  constructor(worker: WorkerModule<Task, Result>, { threads, signal, long = false }: PoolOptions = {}) {
    this.worker = worker;
    this.threads = threads ?? availableParallelism();
    this.signal = signal;
    this.isLong = long;
  }

  /** The results, in the order of the tasks. Tasks are drawn only a little ahead of the consumer. */
  async *map(tasks: Iterable<Task> | AsyncIterable<Task>): AsyncGenerator<Result, void> {
    const source = Symbol.asyncIterator in tasks ? tasks[Symbol.asyncIterator]() : tasks[Symbol.iterator]();
    let ended = false;
    const startNext = async (): Started<Result> => {
      const step = ended ? undefined : await source.next();
      if (step === undefined || step.done) return undefined;
      if (this.needsTurn()) await this.turn();
      return ended ? undefined : { result: heard(this.run(step.value)) };
    };
    // Tasks are drawn in the background, one after another, so a late task never delays an earlier result.
    const queue: Started<Result>[] = [];
    const drawAhead = (): void => {
      while (queue.length < this.reach()) {
        queue.push(heard(queue.at(-1)?.then((previous) => previous && startNext()) ?? startNext()));
      }
    };

    try {
      for (;;) {
        drawAhead();
        const done = await this.unlessAborted(queue[0].then(async (task) => task && { result: await task.result }));
        if (done === undefined) return;
        queue.shift();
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
    this.isLong = true;
  }

  /** Ends the threads, and any task that they are in. */
  async close(): Promise<void> {
    await Promise.all([this.helpers?.close(), this.workers?.close()]);
  }

  private isParallel(): boolean {
    return this.isLong || (this.inlineMs > SMALL_JOB_MS && this.threads > 1);
  }

  /** How many tasks may be drawn ahead of the consumer. */
  private reach(): number {
    if (!this.isParallel()) return 1;
    return this.threads * (TASKS_PER_THREAD + (this.helpers ? HELPER_DEPTH : 0));
  }

  /** Helpers that seem to be full may have answers waiting. */
  private needsTurn(): boolean {
    return this.inlineMs - this.turnedAt > TURN_MS || this.helpers?.hasRoom === false;
  }

  private turn(): Promise<void> {
    this.turnedAt = this.inlineMs;
    return new Promise(setImmediate);
  }

  private run(task: Task): Promise<Result> {
    if (!this.isParallel()) return this.runInline(task);
    if (this.isLong || !this.worker.brief) return this.send(task);
    this.helpers ??= new Crew(this.worker.name, this.threads - 1, HELPER_DEPTH);
    if (!this.helpers.hasRoom) return this.runInline(task);
    return this.helpers.send(task, this.worker.transfer?.(task)) as Promise<Result>;
  }

  private async runInline(task: Task): Promise<Result> {
    const start = performance.now();
    const result = await this.worker.run(task);
    this.inlineMs += performance.now() - start;
    return result;
  }

  private send(task: Task): Promise<Result> {
    if (this.helpers?.isIdle) {
      heard(this.helpers.close());
      this.helpers = undefined;
    }
    this.workers ??= new Crew(this.worker.name, this.threads, 1);
    return this.workers.send(task, this.worker.transfer?.(task)) as Promise<Result>;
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
