// Does one job at a time, and keeps nothing between jobs: the page may end it at any moment.
import type { Progress, Watch } from './types.js';
import { compareMethods } from './work/compare.js';
import { explain } from './work/explain.js';
import { read } from './work/read.js';
import { solveEntries } from './work/solve.js';

const JOBS = { read, solve: solveEntries, explain, compare: compareMethods };

export type Jobs = typeof JOBS;
export type Order = { job: keyof Jobs; request: unknown } | 'cancel';
export type Reply = { progress: Progress } | { result: unknown } | { failure: string };

let running = new AbortController();

const reply = (message: Reply): void => postMessage(message);

self.onmessage = async ({ data: order }: MessageEvent<Order>) => {
  if (order === 'cancel') return running.abort();
  running = new AbortController();
  const job = JOBS[order.job] as (request: unknown, watch: Watch) => unknown;
  try {
    reply({ result: await job(order.request, { signal: running.signal, report: (progress) => reply({ progress }) }) });
  } catch (error) {
    reply({ failure: error instanceof Error ? error.message : String(error) });
  }
};
