// A solve that shares its thread: it works for a few milliseconds, then lets the event loop turn.
import { useClock } from '../engine/kernel.js';
import { Residence } from '../engine/residence.js';
import type { Settings } from '../problem/options.js';
import { Budget } from '../solve/budget.js';
import { Job } from '../solve/job.js';
import type { Search } from '../solve/search.js';
import { startWork, type Work } from '../solve/solve.js';
import type { Steps } from '../solve/steps.js';
import type { Problem, Solution } from '../types.js';

/** The longest stretch of work between turns, give or take one slice. */
const TURN_MS = 8;

/** The caller's hold on a solve. */
export interface Watcher {
  /** Undefined for every core. */
  readonly threads: number | undefined;
  cancelled(): boolean;
  report(nodes: number, least: number): void;
}

/** What a platform with worker threads adds. */
export interface Threads {
  readonly cores: number;
  /** Finishes a long search on several threads, this one among them. */
  shareSearch(search: Search, threads: number, turns: Turns): Promise<void>;
  solveElsewhere(problem: Problem, settings: Settings, watcher: Watcher): Promise<Solution>;
}

export async function platformThreads(): Promise<Threads | undefined> {
  return (await import('#threads')).threads;
}

function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if ('setImmediate' in globalThis) return globalThis.setImmediate(resolve);
    // Browsers delay a repeated timeout by 4 ms, but not a message.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => resolve(port1.close());
    return port2.postMessage(0);
  });
}

/** One solve's use of the kernel. Across any `await` another may use it, so all work goes through `use`. */
export class Turns {
  readonly report: () => void;
  private readonly budget: Budget;
  private readonly residence = new Residence();

  constructor(budget: Budget, report: () => void) {
    this.budget = budget;
    this.report = report;
  }

  use<Result>(work: () => Result): Result {
    this.residence.resume();
    useClock(this.budget);
    try {
      return work();
    } finally {
      this.residence.park();
    }
  }

  /** Takes all the steps. `between` is called at each turn. */
  async run<Result>(steps: Steps<Result>, between: () => void | Promise<void>): Promise<Result> {
    for (;;) {
      const end = performance.now() + TURN_MS;
      const last = this.use(() => {
        let step = steps.next();
        while (!step.done && performance.now() < end) step = steps.next();
        return step;
      });
      if (last.done) return last.value;
      await nextTurn();
      await between();
    }
  }

  close(): void {
    this.residence.abandon();
  }
}

export async function solveInTurns(problem: Problem, settings: Settings, watcher: Watcher): Promise<Solution> {
  const budget = new Budget(settings);
  budget.cancelled = watcher.cancelled;
  const turns = new Turns(budget, () => watcher.report(budget.nodes, work.bestSquaredNorm));
  let work: Work;
  let mayShare = watcher.threads !== 1;
  try {
    work = turns.use(() => startWork(problem, settings, budget));
    return await turns.run(work.steps(), async () => {
      turns.report();
      if (!(mayShare && work instanceof Job && work.search.isWorthSharing)) return;
      mayShare = false;
      const platform = await platformThreads();
      const count = watcher.threads ?? platform?.cores ?? 1;
      if (count > 1) await platform?.shareSearch(work.search, count, turns);
    });
  } finally {
    turns.close();
  }
}
