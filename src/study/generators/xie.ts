// The matrices of Xie, Chang and Al Borno 2011, section V.
import { checkChoice, checkOptionNames } from '../../problem/checks.js';
import type { Random } from '../random.js';
import { between, checkSize, gaussian, observe, times, withSingularValues } from './matrices.js';

const NOISE_SIGMA = 0.2;

/** The paper says only that x is "randomly generated". Without a constraint its range has no effect on the errors. */
const HALF_WIDTH = 10;

/** Type 1 is Gaussian. Type 2 has half its singular values in [10, 100], and half in [0.1, 1]. */
export function xieProblem(
  random: Random,
  options: { type: 1 | 2; size: number },
): { design: number[][]; observations: number[]; truth: number[] } {
  checkOptionNames(options, ['type', 'size']);
  const type = checkChoice('type', String(options.type), ['1', '2']);
  const size = checkSize(options.size);
  const singularValue = (i: number): number => (2 * i < size ? between(random, 10, 100) : between(random, 0.1, 1));
  const design =
    type === '1' ? gaussian(random, size, size) : withSingularValues(random, times(size, singularValue), size);
  const truth = times(size, () => random.integer(-HALF_WIDTH, HALF_WIDTH));
  return { design, observations: observe(random, design, truth, NOISE_SIGMA), truth };
}
