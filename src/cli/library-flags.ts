// Flags that several commands share. Their names and choices are the library's own.

import { SORTING_NAMES } from '../problem/options.js';
import type { Lattice } from '../types.js';
import { choiceFlag, type Flag, type FlagGroup, fileFlag, numberFlag, numberOrFileFlag } from './flags.js';

export const METHOD_FLAGS: readonly Flag[] = [
  numberFlag('delta', 'X', 'the Lovász parameter, above 0.25 and up to 1'),
  numberFlag('depth', 'N', 'the depth of n-lll and deep-lll'),
  numberFlag('blockSize', 'N', 'the block size of bkz'),
  numberFlag('maxIterations', 'N', 'stop the reduction after this many iterations'),
  choiceFlag('sorting', SORTING_NAMES, 'for parallel-cholesky and parallel-lll'),
  { name: 'pivoting', negated: true, help: 'run n-lll without pivoting' },
];

export const LIMIT_FLAGS: FlagGroup = {
  title: 'Limits on each search (without one, about a minute)',
  flags: [
    numberFlag('maxNodes', 'N', 'stop after this many nodes; inf for no limit'),
    numberFlag('timeoutMs', 'MS', 'stop after this many milliseconds'),
  ],
};

export const PROBLEM_PARTS: readonly Flag[] = [
  fileFlag('float', 'the float solution'),
  fileFlag('covariance', 'its covariance, or that of the observations'),
  fileFlag('weight', 'the inverse of the covariance'),
  fileFlag('design', 'the design matrix, a column for each integer'),
  fileFlag('observations', 'the observations'),
  fileFlag('realDesign', 'the columns of real unknowns'),
  numberOrFileFlag('lower', 'the least value of every integer, or of each'),
  numberOrFileFlag('upper', 'the greatest value of every integer, or of each'),
  numberOrFileFlag('radius', 'keep to ‖design·x‖ ≤ radius'),
];

export const LATTICE_PARTS: readonly Flag[] = [
  fileFlag('basis', 'a basis, in columns; a FILE with one unnamed matrix is taken for this'),
  fileFlag('gram', 'a Gram matrix'),
  fileFlag('covariance', 'a covariance'),
];

/** For a function that checks its options only as part of a call. Nothing can be wrong with this lattice. */
export function checkOnTrivialLattice<Options>(
  call: (lattice: Lattice, options: Options) => unknown,
  options: Options,
): void {
  call({ basis: [[1]] }, options);
}
