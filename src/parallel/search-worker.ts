// What a worker thread does for `solveAsync`.
import { readFound } from '../engine/found.js';
import { kernel } from '../engine/kernel.js';
import { restore } from '../engine/residence.js';
import type { Settings } from '../problem/options.js';
import type { Share } from '../solve/search.js';
import { finish } from '../solve/steps.js';
import type { Problem, Solution } from '../types.js';
import { Board } from './board.js';
import { solveInTurns } from './in-turns.js';
import { type Split, searchSubtrees } from './subtrees.js';

/** Join in a search that the kernel has split. */
export interface ShareTask {
  readonly slots: BigInt64Array;
  readonly state: Uint8Array;
  readonly split: Split;
  readonly size: number;
  readonly realCount: number;
}

/** Solve a problem whose reduction is too long for the calling thread. */
export interface WholeTask {
  readonly slots: BigInt64Array;
  readonly problem: Problem;
  readonly settings: Settings;
  readonly threads: number;
}

export default function work(task: ShareTask | WholeTask): Share | Promise<Solution> {
  const board = new Board(task.slots);
  if ('state' in task) {
    restore(task.state);
    const outcome = finish(searchSubtrees(task.split, board));
    return { outcome, found: readFound(kernel.collect(), task.size, task.realCount) };
  }
  return solveInTurns(task.problem, task.settings, {
    threads: task.threads,
    cancelled: () => board.stopped,
    report(nodes: number, least: number): void {
      board.addNodes(nodes - board.addNodes(0));
      board.shareLeast(least);
    },
  });
}
