// A new tracker over each set in time order, its cold starts included, beside `solve`.
import { createTracker, solve } from 'intlsq';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { gnssSets, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { fastest, leastInTurns } from './support/timing.js';

/** Per problem, with a new solver for each pass. */
function microsecondsWith(make, problems) {
  const pass = () => {
    const solver = make();
    for (const problem of problems) solver.solve(problem);
  };
  return (1e6 * fastest(pass, 0.1)) / problems.length;
}

export default async function trackerAgainstCold() {
  const options = { candidates: 2 };
  const steady = doubleDifferenceEpochs({ satellites: 13, codeSigma: 2, epochs: 200, interval: 0.1 });
  const rows = [...gnssSets(), ['simulated, n = 24, poor code, 10 Hz', steady]].map(([name, nested]) => {
    const problems = nested.map(typed);
    const makers = [() => ({ solve: (problem) => solve(problem, options) }), () => createTracker(options)];
    const [cold, warm] = leastInTurns(makers.map((make) => () => microsecondsWith(make, problems)));
    return [name, cold, warm, ratio(cold / warm)];
  });
  printTable('The tracker', ['Set', 'solve, µs', 'Tracker, µs', 'Faster'], rows);
}
