import type { Progress } from './types.js';
import type { Jobs, Order, Reply } from './worker.js';

/** A search answers a cancel within this time, with its best points. Work that cannot pause is ended with its worker. */
const GRACE_MS = 500;

const startWorker = (): Worker => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

/** The page's end of the worker. It runs one job at a time. */
export class Runner {
  private worker: Worker | undefined;

  /** Rejects with the signal's reason if the job had to be ended before it could answer. */
  run<Name extends keyof Jobs>(
    job: Name,
    request: Parameters<Jobs[Name]>[0],
    signal: AbortSignal,
    onProgress: (progress: Progress) => void,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    signal.throwIfAborted();
    this.worker ??= startWorker();
    const { worker } = this;
    const send = (order: Order): void => worker.postMessage(order);
    let timer: number | undefined;
    let cancel: () => void;

    return new Promise<Awaited<ReturnType<Jobs[Name]>>>((resolve, reject) => {
      const end = (reason: unknown): void => {
        worker.terminate();
        this.worker = undefined;
        reject(reason);
      };
      cancel = () => {
        send('cancel');
        timer = setTimeout(() => end(signal.reason), GRACE_MS);
      };
      signal.addEventListener('abort', cancel);
      worker.onerror = ({ message }) => end(new Error(message || 'the solver could not be loaded; reload the page'));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('progress' in data) onProgress(data.progress);
        else if ('failure' in data) reject(new Error(data.failure));
        else resolve(data.result as Awaited<ReturnType<Jobs[Name]>>);
      };
      send({ job, request });
    }).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
    });
  }
}
