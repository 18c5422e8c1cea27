// The random bases of Xu 2012 (section 4.1) and Xu 2013 (section 4.1).
import { checkChoice, checkOptionNames } from '../../problem/checks.js';
import type { Random } from '../random.js';
import { between, spanning, withSingularValues } from './matrices.js';

export interface XuOptions {
  /**
   * Give the basis the paper's hundreds of rows. By default it is square, with the same Gram matrix:
   * every reduction treats the two alike.
   */
  tall?: boolean;
}

interface Law {
  readonly sizes: readonly [number, number];
  readonly rows: readonly [number, number];
}

const XU_2012 = {
  1: { sizes: [3, 20], rows: [200, 1000], conditions: [100, 40_000] },
  2: { sizes: [21, 50], rows: [200, 1000], conditions: [100, 40_000] },
  3: { sizes: [21, 50], rows: [21, 1000], conditions: [1e4, 1.5e9] },
} as const;

const XU_2013 = { sizes: [3, 60], rows: [3, 800], conditions: [10, 5e4] } as const;

function logUniform(random: Random, [least, greatest]: readonly [number, number]): number {
  return Math.exp(between(random, Math.log(least), Math.log(greatest)));
}

function draw(random: Random, law: Law, condition: number, options: XuOptions): { basis: number[][] } {
  checkOptionNames(options, ['tall']);
  const size = random.integer(...law.sizes);
  const rows = random.integer(Math.max(size, law.rows[0]), law.rows[1]);
  return { basis: withSingularValues(random, spanning(random, size, 1, condition), options.tall ? rows : undefined) };
}

/**
 * A basis of Xu 2012's experiment 1, 2 or 3. The paper gives only the range of the Gram matrix's condition number.
 * Our reading: it is log-uniform there, and the singular values are uniform between the two that fix it.
 */
export function xu2012Basis(random: Random, experiment: 1 | 2 | 3, options: XuOptions = {}): { basis: number[][] } {
  checkChoice('experiment', String(experiment), Object.keys(XU_2012));
  const law = XU_2012[experiment];
  return draw(random, law, Math.sqrt(logUniform(random, law.conditions)), options);
}

/** A basis of Xu 2013, read as in `xu2012Basis`. Here the range, 10 to 50,000, is of the basis's condition number. */
export function xu2013Basis(random: Random, options: XuOptions = {}): { basis: number[][] } {
  return draw(random, XU_2013, logUniform(random, XU_2013.conditions), options);
}
