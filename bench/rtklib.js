// The public `solve`, checks included, beside RTKLIB's lambda(), both finding two candidates.
import { rtklibTimer } from './support/peers.js';
import { gnssSets, simulated, solveTwo, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { microsecondsEach } from './support/timing.js';

/** Too many for the processor's branch predictor to learn by heart from one pass to the next. */
const SKIES = 10_000;

export default async function againstRtklib() {
  const rtklib = rtklibTimer();
  const rows = [['simulated, n = 6', simulated(7, 1, SKIES, 1)], ...gnssSets()].map(([name, problems]) => {
    const sizes = problems.map(({ float }) => float.length);
    const peer = rtklib?.(problems);
    const ours = microsecondsEach(problems.map(typed), solveTwo);
    const nested = microsecondsEach(problems, solveTwo);
    return [
      name,
      [...new Set([Math.min(...sizes), Math.max(...sizes)])].join('-'),
      peer?.microseconds,
      peer && `${peer.givenUp} of ${problems.length}`,
      ours,
      ratio(peer?.microseconds / ours),
      nested,
      ratio(peer?.microseconds / nested),
    ];
  });
  const header = ['Set', 'n', 'RTKLIB, µs', 'It gives up on', 'intlsq, µs', 'Faster', 'Nested arrays, µs', 'Faster'];
  printTable('Against RTKLIB', header, rows);
}
