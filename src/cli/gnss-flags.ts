import { BLOCK_ESTIMATORS } from '../gnss/options.js';
import { choiceFlag, type Flag, numberFlag, parseNumber } from './flags.js';

function parseBlocks(text: string, flag: string): number | number[] {
  return text.includes(',') ? text.split(',').map((size) => parseNumber(size.trim(), flag)) : parseNumber(text, flag);
}

/** The options that `resolve` and a simulated success rate share. */
export const ESTIMATOR_FLAGS: readonly Flag[] = [
  numberFlag('threshold', 'X', 'ratio, ffrt: the least ratio to accept (default for ratio: 3)'),
  numberFlag('maxFailureRate', 'P', 'ffrt (default: 0.001), iab: the greatest chance of a wrong fix'),
  numberFlag('minSuccessRate', 'P', 'partial: the least success rate of what is fixed (default: 0.99)'),
  { name: 'blocks', value: 'N|N,N,...', help: 'vib: how many blocks (default: 2), or their sizes', parse: parseBlocks },
  choiceFlag('blockEstimator', BLOCK_ESTIMATORS, 'vib, for each block'),
  numberFlag('aperture', 'X', 'iab: above 0 and up to 1 (default: 0.5)'),
  numberFlag('samples', 'N', 'the draws of a simulation (default: 100000)'),
  numberFlag('seed', 'N', 'the seed of a simulation (default: 1)'),
  { name: 'decorrelate', negated: true, help: 'work on the ambiguities as given' },
];
