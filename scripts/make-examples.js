// Writes examples/epochs.jsonl: simulated, from the package's own seeded double-difference model.
import { writeFileSync } from 'node:fs';
import { doubleDifferenceEpochs } from 'intlsq/study';

const tenDigits = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);
const epochs = doubleDifferenceEpochs({ satellites: 6, frequencies: 2, epochs: 20, seed: 1 });
const lines = epochs.map(({ id, float, covariance, truth }) =>
  JSON.stringify({ id, float, covariance, truth }, tenDigits),
);
writeFileSync('examples/epochs.jsonl', `${lines.join('\n')}\n`);
