// A new tracker over each set in time order, its cold starts included, beside `solve`.
import { createTracker, solve } from 'intlsq';
import { gnssSets, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { fastest } from './support/timing.js';

export default async function trackerAgainstCold() {
  const options = { candidates: 2 };
  const rows = gnssSets().map(([name, nested]) => {
    const problems = nested.map(typed);
    const [cold, warm] = [() => ({ solve: (problem) => solve(problem, options) }), () => createTracker(options)].map(
      (make) => {
        const seconds = fastest(() => {
          const solver = make();
          for (const problem of problems) solver.solve(problem);
        });
        return (1e6 * seconds) / problems.length;
      },
    );
    return [name, cold, warm, ratio(cold / warm)];
  });
  printTable('The tracker', ['Set', 'solve, µs', 'Tracker, µs', 'Faster'], rows);
}
