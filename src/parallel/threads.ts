// `solveAsync` on Node's worker threads. A browser gets `no-threads.ts` instead.
import { availableParallelism } from 'node:os';
import { readFound } from '../engine/found.js';
import { kernel, SLICE_NODES } from '../engine/kernel.js';
import { snapshot } from '../engine/residence.js';
import type { Settings } from '../problem/options.js';
import type { Search, Share } from '../solve/search.js';
import type { Problem, Solution } from '../types.js';
import { Board } from './board.js';
import type { Threads, Turns, Watcher } from './in-turns.js';
import { Pool } from './pool.js';
import work, { type ShareTask, type WholeTask } from './search-worker.js';
import { searchSubtrees } from './subtrees.js';

/** Enough that the largest is a small part of one thread's work. */
const SUBTREES_PER_THREAD = 512;

/** How often a thread that only waits looks at the clock, the signal and the progress. */
const WATCH_MS = 10;

/** Runs the tasks, one thread each, and `meanwhile` in this thread. Then calls `watch` until the tasks end. */
async function withWorkers<Result>(
  tasks: readonly (ShareTask | WholeTask)[],
  watch: () => void,
  meanwhile?: () => Promise<void>,
): Promise<Result[]> {
  const pool = new Pool<ShareTask | WholeTask, unknown>(
    { name: 'parallel/search-worker', run: work },
    { threads: tasks.length },
  );
  try {
    let ended = false;
    const results = Promise.all(tasks.map((task) => pool.offload(task)));
    const end = (): void => {
      ended = true;
    };
    const ending = results.then(end, end);
    await meanwhile?.();
    while (!ended) {
      watch();
      await Promise.race([ending, new Promise((resolve) => setTimeout(resolve, WATCH_MS))]);
    }
    return (await results) as Result[];
  } finally {
    // After an error in this thread, the others are still at work.
    new Board(tasks[0].slots).stop();
    await pool.close();
  }
}

async function shareSearch(search: Search, threads: number, turns: Turns): Promise<void> {
  const { budget, lattice } = search;
  const count = turns.use(() => search.split(SUBTREES_PER_THREAD * threads));
  if (count === 0) return;
  const board = new Board();
  board.addNodes(budget.nodes);
  const split = { count, maxNodes: budget.maxNodes };
  const { size, realDesign } = lattice.statement;
  const task: ShareTask = {
    slots: board.slots,
    state: turns.use(snapshot),
    split,
    size,
    realCount: realDesign?.columns ?? 0,
  };
  const watch = (): void => {
    if (budget.expired()) board.stop();
    budget.nodes = Math.min(Math.max(budget.nodes, board.addNodes(0) - threads * SLICE_NODES), budget.maxNodes);
    search.least = board.shareLeast(search.least);
    turns.report();
  };

  const shares: Share[] = [];
  const others = await withWorkers<Share>(Array(threads - 1).fill(task), watch, async () => {
    const outcome = await turns.run(searchSubtrees(split, board), watch);
    shares.push({ outcome, found: turns.use(() => readFound(kernel.collect(), size, task.realCount)) });
  });
  budget.nodes = board.addNodes(0);
  turns.use(() => search.absorb([...shares, ...others]));
}

async function solveElsewhere(problem: Problem, settings: Settings, watcher: Watcher): Promise<Solution> {
  const board = new Board();
  const task: WholeTask = { slots: board.slots, problem, settings, threads: watcher.threads ?? availableParallelism() };
  const [solution] = await withWorkers<Solution>([task], () => {
    if (watcher.cancelled()) board.stop();
    watcher.report(board.addNodes(0), board.shareLeast(Infinity));
  });
  return solution;
}

export const threads: Threads | undefined = { cores: availableParallelism(), shareSearch, solveElsewhere };
