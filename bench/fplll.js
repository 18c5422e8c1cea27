// Hard closest-vector problems on one thread, beside `fplll -a cvp`.
import { spawnSync } from 'node:child_process';
import { solve } from 'intlsq';
import { randomLattice } from './support/lattices.js';
import { sayMissing } from './support/peers.js';
import { printTable, ratio } from './support/table.js';
import { timed } from './support/timing.js';

const SIZES = [40, 42, 44, 46, 48, 50];
const SEEDS = [1, 2];

/** A run that is stopped counts as this long, so the ratio is then a lower bound. */
const PEER_LIMIT_S = 60;

const brackets = (entries) => `[${entries.join(' ')}]`;

/** Its squared distance, if it finished. Its rows are our columns. */
function runFplll({ design, observations }) {
  const rows = design[0].map((_, j) => brackets(design.map((row) => row[j])));
  const input = `${brackets(rows)}\n${brackets(observations)}\n`;
  const { stdout, status } = spawnSync('fplll', ['-a', 'cvp'], {
    input,
    encoding: 'utf8',
    timeout: 1000 * PEER_LIMIT_S,
  });
  if (status !== 0) return undefined;
  return stdout.match(/-?\d+/g).reduce((sum, entry, i) => sum + (entry - observations[i]) ** 2, 0);
}

function compareDistances(ours, theirs) {
  if (theirs === undefined) return 'none in time';
  if (theirs < ours) throw new Error(`fplll found a point at ${theirs}, nearer than ours at ${ours}`);
  return theirs === ours ? 'the same' : 'farther';
}

export default async function againstFplll() {
  const hasPeer = !spawnSync('fplll', ['--version']).error;
  if (!hasPeer) sayMissing('fplll-tools');
  for (const seed of SEEDS) solve(randomLattice(44, -seed));
  const rows = [];
  const logRatios = [];
  for (const n of SIZES) {
    for (const seed of SEEDS) {
      const problem = randomLattice(n, seed);
      const { result, seconds } = await timed(() => solve(problem));
      if (result.status !== 'optimal') throw new Error(`n = ${n} ended with status ${result.status}`);
      const peer = hasPeer ? await timed(() => runFplll(problem)) : undefined;
      const verdict = peer && compareDistances(result.squaredNorms[0], peer.result);
      logRatios.push(Math.log(peer?.seconds / seconds));
      rows.push([n, seed, peer?.seconds, seconds, ratio(peer?.seconds / seconds), result.stats.nodes, verdict]);
    }
  }
  const mean = Math.exp(logRatios.reduce((sum, value) => sum + value) / logRatios.length);
  rows.push(['Geometric mean', '', '', '', ratio(mean), '', '']);
  printTable('Against fplll', ['n', 'Seed', 'fplll, s', 'intlsq, s', 'Faster', 'Nodes', "fplll's point"], rows);
}
