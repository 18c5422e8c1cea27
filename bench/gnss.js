// What trust costs: the estimators beside a plain solve, and a simulated threshold beside RTKLIB's lambda().
import { ffrtThreshold, resolve } from 'intlsq/gnss';
import { rtklibTimer } from './support/peers.js';
import { gnssSets, simulated, solveTwo, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { fastest, microsecondsEach } from './support/timing.js';

const DRAWS = 100_000;
const PEER_CALLS = 50_000;

/** The epoch with one more ambiguity, too poor to fix, so that `partial` has to leave something out. */
function withPoorAmbiguity({ float, covariance }) {
  const zeros = float.map(() => 0);
  return { float: [...float, 0.4], covariance: [...covariance.map((row) => [...row, 0]), [...zeros, 25]] };
}

/** The epoch with four times the variances, so that `partial` can fix little. */
const weakened = ({ float, covariance }) => ({
  float,
  covariance: covariance.map((row) => row.map((entry) => 4 * entry)),
});

const setsNear = (size) => gnssSets().filter(([, [{ float }]]) => Math.abs(float.length - size) <= 2);

function estimators() {
  const [name, problems] = setsNear(36).at(-1);
  const sets = [
    [name, problems],
    [`${name}, variances × 4`, problems.map(weakened)],
    [`${name}, and one poor ambiguity`, problems.map(withPoorAmbiguity)],
  ];
  const rows = sets.map(([title, set]) => {
    const inputs = set.map(typed);
    const plain = microsecondsEach(inputs, solveTwo);
    const costs = ['ratio', 'partial'].map((estimator) =>
      microsecondsEach(inputs, (problem) => resolve(problem, { estimator })),
    );
    return [title, plain, ...costs.flatMap((cost) => [cost, ratio(cost / plain)])];
  });
  const header = ['Set', 'solve, µs', 'ratio, µs', 'Solves', 'partial, µs', 'Solves'];
  printTable('Estimators at n of about 36', header, rows);
}

function thresholds() {
  const rtklib = rtklibTimer();
  const sets = [
    ['7 satellites, 2 frequencies', simulated(7, 2, 1)],
    ['13 satellites, 1 frequency', simulated(13, 1, 1)],
  ];
  // As generated these models are so strong that no draw would be needed.
  const rows = [4, 16].flatMap((inflation) =>
    sets.map(([name, epochs]) => {
      const covariance = epochs[0].covariance.map((row) => row.map((entry) => inflation * entry));
      const { samples, threshold } = ffrtThreshold(covariance, { samples: DRAWS });
      const ours = 1000 * fastest(() => ffrtThreshold(covariance, { samples: DRAWS }));
      const peer =
        rtklib && (rtklib(epochs.map(({ float }) => ({ float, covariance }))).microseconds * PEER_CALLS) / 1000;
      return [`${name}, variances × ${inflation}`, samples, threshold, ours, peer, ratio(peer / ours)];
    }),
  );
  const header = ['Model', 'Draws', 'Threshold', 'ffrtThreshold, ms', '50,000 calls of lambda(), ms', 'Faster'];
  printTable('A simulated threshold at n = 12', header, rows);
}

export default async function gnss() {
  estimators();
  thresholds();
}
