import { solve } from 'intlsq';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { GNSS_SETS, hasCorpus, readCorpusLines } from '../../test/support/corpus.js';
import { flat } from '../../test/support/random.js';

const bare = ({ float, covariance }) => ({ float, covariance });

/** The fastest form of input. */
export const typed = ({ float, covariance }) => ({ float: Float64Array.from(float), covariance: flat(covariance) });

/** What a receiver asks of each epoch: the best point, and the second for the ratio. */
export const solveTwo = (problem) => solve(problem, { candidates: 2 });

/** Epochs under `skies` different skies, with (satellites − 1) · frequencies unknowns. */
export function simulated(satellites, frequencies, skies = 20, epochs = 10) {
  const runs = Array.from({ length: skies }, (_, seed) =>
    doubleDifferenceEpochs({ satellites, frequencies, epochs, seed }),
  );
  return runs.flat().map(bare);
}

/** [name, problems] for each real set, or for simulated ones of like sizes where the corpus is absent. */
export function gnssSets() {
  if (hasCorpus) return GNSS_SETS.map((name) => [name, readCorpusLines(`gnss/${name}.jsonl`).map(bare)]);
  return [
    ['simulated, n = 12', simulated(7, 2)],
    ['simulated, n = 36', simulated(13, 3)],
    ['simulated, n = 90', simulated(31, 3, 2)],
  ];
}
