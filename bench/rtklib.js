// The public `solve`, checks included, beside RTKLIB's lambda(), both finding two candidates.
import { rtklibTimer } from './support/peers.js';
import { gnssSets, simulated, solveTwo, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { leastInTurns, microsecondsEach } from './support/timing.js';

/** Too many for the processor's branch predictor to learn by heart from one pass to the next. */
const SKIES = 10_000;

const TURN_S = 0.2;

export default async function againstRtklib() {
  const rtklib = rtklibTimer();
  const rows = [['simulated, n = 6', simulated(7, 1, SKIES, 1)], ...gnssSets()].map(([name, problems]) => {
    const sizes = problems.map(({ float }) => float.length);
    const inputs = problems.map(typed);
    const [peer, ours, nested] = leastInTurns([
      () => rtklib?.(problems, TURN_S).microseconds,
      () => microsecondsEach(inputs, solveTwo, TURN_S),
      () => microsecondsEach(problems, solveTwo, TURN_S),
    ]);
    return [
      name,
      [...new Set([Math.min(...sizes), Math.max(...sizes)])].join('-'),
      rtklib && peer,
      rtklib && `${rtklib(problems, 0).givenUp} of ${problems.length}`,
      ours,
      ratio(peer / ours),
      nested,
      ratio(peer / nested),
    ];
  });
  const header = ['Set', 'n', 'RTKLIB, µs', 'It gives up on', 'intlsq, µs', 'Faster', 'Nested arrays, µs', 'Faster'];
  printTable('Against RTKLIB', header, rows);
}
