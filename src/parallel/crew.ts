// Worker threads that all run one module.
import type { Tinypool } from 'tinypool';
import { IntlsqError } from '../errors.js';
import type { Envelope, Reply } from './task-worker.js';

/** Tasks make short-lived garbage only. Half of V8's default nursery is as quick, and saves memory in every thread. */
const NURSERY_MB = 24;

/** The bundler may put this code in any file of `dist/`. */
function builtModule(name: string): string {
  const here = import.meta.url;
  return `${here.slice(0, here.lastIndexOf('/dist/'))}/dist/${name}.js`;
}

export class Crew {
  /** Tasks that were sent and are not answered yet. */
  private backlog = 0;
  private readonly capacity: number;
  private readonly module: string;
  private readonly workers: Promise<Tinypool>;

  /** Each thread holds up to `depth` tasks. With more than one, it need not wait for the next to be sent. */
  constructor(name: string, threads: number, depth: number) {
    this.capacity = threads * depth;
    this.module = builtModule(name);
    this.workers = import('tinypool').then(
      ({ Tinypool }) =>
        new Tinypool({
          filename: builtModule('parallel/task-worker'),
          minThreads: 1,
          maxThreads: threads,
          concurrentTasksPerWorker: depth,
          idleTimeout: 2 ** 31 - 1,
          resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
        }),
    );
  }

  get isIdle(): boolean {
    return this.backlog === 0;
  }

  get hasRoom(): boolean {
    return this.backlog < this.capacity;
  }

  async send(task: unknown, transferList: ArrayBuffer[] = []): Promise<unknown> {
    this.backlog++;
    const envelope: Envelope = { module: this.module, task };
    const reply: Reply = await (await this.workers).run(envelope, { transferList }).finally(() => this.backlog--);
    if ('refusal' in reply) throw new IntlsqError(reply.refusal.code, reply.refusal.message);
    return reply.result;
  }

  /** Ends the threads, and any task that they are in. */
  async close(): Promise<void> {
    const workers = await this.workers;
    workers.cancelPendingTasks();
    await workers.destroy();
  }
}
