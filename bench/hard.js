// How far one thread gets in a minute on random lattices, and what a second thread adds.
import { solve, solveAsync } from 'intlsq';
import { randomLattice } from './support/lattices.js';
import { printTable, ratio } from './support/table.js';
import { timed } from './support/timing.js';

const MINUTE_MS = 60_000;

/** The range of searches that are timed again on two threads. */
const [LEAST_S, MOST_S] = [2, 20];

export default async function hardSearches() {
  const rows = [];
  for (let n = 50, status = 'optimal'; status === 'optimal'; n += 2) {
    const problem = randomLattice(n, 1);
    const { result, seconds } = await timed(() => solve(problem, { timeoutMs: MINUTE_MS }));
    status = result.status;
    const two =
      seconds > LEAST_S && seconds < MOST_S ? await timed(() => solveAsync(problem, { threads: 2 })) : undefined;
    if (two && two.result.squaredNorms[0] !== result.squaredNorms[0]) throw new Error(`two threads differ at n = ${n}`);
    const { nodes } = result.stats;
    rows.push([n, status, seconds, nodes / 1e6, nodes / 1e6 / seconds, two?.seconds, ratio(seconds / two?.seconds)]);
  }
  const header = ['n', 'Status', 'One thread, s', 'Million nodes', 'Million a second', 'Two threads, s', 'Faster'];
  printTable('Hard searches', header, rows);
}
