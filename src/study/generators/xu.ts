// The random bases of Xu 2012 (section 4.1) and Xu 2013 (section 4.1).
import { checkChoice, checkFlag, checkOptionNames } from '../../problem/checks.js';
import type { Random } from '../random.js';
import { between, spanning, withSingularValues } from './matrices.js';

export type XuLaw = 'uniform' | 'log-uniform';

export interface XuOptions {
  /**
   * Give the basis the paper's hundreds of rows. By default it is square, with the same Gram matrix:
   * every reduction treats the two alike.
   */
  tall?: boolean;
  /**
   * The law of the condition number, of which the papers give only the range.
   * Default: `log-uniform` for Xu 2012, and `uniform` for Xu 2013. `docs/studies.md` says why.
   */
  conditionLaw?: XuLaw;
  /** The law of the singular values, between the two that fix the condition number. Default `uniform`. */
  singularLaw?: XuLaw;
}

interface Ranges {
  readonly sizes: readonly [number, number];
  readonly rows: readonly [number, number];
  readonly conditions: readonly [number, number];
}

const XU_2012 = {
  1: { sizes: [3, 20], rows: [200, 1000], conditions: [100, 40_000] },
  2: { sizes: [21, 50], rows: [200, 1000], conditions: [100, 40_000] },
  3: { sizes: [21, 50], rows: [21, 1000], conditions: [1e4, 1.5e9] },
} as const;

const XU_2013 = { sizes: [3, 60], rows: [3, 800], conditions: [10, 5e4] } as const;

/** Each law is uniform on some scale: the maps to it and back. */
const SCALES = { uniform: [Number, Number], 'log-uniform': [Math.log, Math.exp] } as const;

/** `power` takes the condition number that the ranges speak of to that of the basis. */
function draw(random: Random, ranges: Ranges, power: number, options: XuOptions): { basis: number[][] } {
  checkOptionNames(options, ['tall', 'conditionLaw', 'singularLaw']);
  const laws = Object.keys(SCALES) as XuLaw[];
  const [toCondition, fromCondition] = SCALES[checkChoice('conditionLaw', options.conditionLaw ?? 'log-uniform', laws)];
  const [toValue, fromValue] = SCALES[checkChoice('singularLaw', options.singularLaw ?? 'uniform', laws)];
  const [least, greatest] = ranges.conditions;
  const condition = fromCondition(between(random, toCondition(least), toCondition(greatest))) ** power;
  const size = random.integer(...ranges.sizes);
  const rows = random.integer(Math.max(size, ranges.rows[0]), ranges.rows[1]);
  const values = spanning(random, size, toValue(1), toValue(condition)).map((value) => fromValue(value));
  return { basis: withSingularValues(random, values, checkFlag('tall', options.tall ?? false) ? rows : undefined) };
}

/** A basis of Xu 2012's experiment 1, 2 or 3, whose ranges are of the Gram matrix's condition number. */
export function xu2012Basis(random: Random, options: XuOptions & { experiment: 1 | 2 | 3 }): { basis: number[][] } {
  const { experiment, ...rest } = options;
  checkChoice('experiment', String(experiment), Object.keys(XU_2012));
  return draw(random, XU_2012[experiment], 1 / 2, rest);
}

/** A basis of Xu 2013: its rank is 3 to 60, and its own condition number 10 to 50,000. */
export function xu2013Basis(random: Random, options: XuOptions = {}): { basis: number[][] } {
  return draw(random, XU_2013, 1, { ...options, conditionLaw: options.conditionLaw ?? 'uniform' });
}
