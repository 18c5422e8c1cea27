// Writes examples/epochs.jsonl and examples/baseline.json: simulated, from the package's own double-difference model.
import { writeFileSync } from 'node:fs';
import { doubleDifferenceEpochs } from 'intlsq/study';

const tenDigits = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);
const epochs = doubleDifferenceEpochs({ satellites: 6, frequencies: 2, epochs: 20, seed: 1 });
const lines = epochs.map(({ id, float, covariance, truth }) =>
  JSON.stringify({ id, float, covariance, truth }, tenDigits),
);
writeFileSync('examples/epochs.jsonl', `${lines.join('\n')}\n`);

/** East, north and up, in metres. */
const BASELINE = [120, -85, 3];
const [epoch] = doubleDifferenceEpochs({ satellites: 6, frequencies: 2, seed: 4 });
const real = { ...epoch.real, float: epoch.real.float.map((error, i) => BASELINE[i] + error) };
const aRowALine = JSON.stringify({ ...epoch, id: 'baseline', real }, tenDigits, 2).replace(/\[[^[\]]*\]/g, (row) =>
  JSON.stringify(JSON.parse(row)).replaceAll(',', ', '),
);
writeFileSync('examples/baseline.json', `${aRowALine}\n`);
