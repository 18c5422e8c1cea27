// The bases of Deng, Zhu and Yin 2018, section 4.2.
import { checkChoice, checkNumber, checkOptionNames } from '../../problem/checks.js';
import type { Random } from '../random.js';
import { checkSize, spanning, times, withSingularValues } from './matrices.js';

export interface DengOptions {
  case: 1 | 2;
  size: number;
  /** Case 1 only: the Gram matrix's condition number is 2 to this power. Default 12. */
  log2Condition?: number;
}

/**
 * Case 1 has a given condition number; we read its "randomly distributed" singular values as uniform.
 * Case 2 has three eigenvalues of 200, and the rest 0.1. The left rotation, which no reduction can see, is left out.
 */
export function dengBasis(random: Random, options: DengOptions): { basis: number[][] } {
  checkOptionNames(options, ['case', 'size', 'log2Condition']);
  const number = checkChoice('case', String(options.case), ['1', '2']);
  const size = checkSize(options.size);
  const greatest = 2 ** (checkNumber('log2Condition', options.log2Condition ?? 12, 0, 100) / 4);
  const values =
    number === '1' ? spanning(random, size, 1 / greatest, greatest) : times(size, (i) => Math.sqrt(i < 3 ? 200 : 0.1));
  return { basis: withSingularValues(random, values) };
}
