import { transpose } from '../arrays.js';
import { Form } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { loadReduced } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { OutOfTime } from '../exact/arithmetic.js';
import { checkChoice } from '../problem/checks.js';
import { checkOptions, METHOD_OPTIONS, type Settings } from '../problem/options.js';
import { checkLattice, type Statement } from '../problem/statement.js';
import { Budget } from '../solve/budget.js';
import type { Lattice } from '../types.js';
import { reduceCarefully } from './careful.js';
import { METHODS, REDUCTION_NAMES, type ReductionName } from './methods.js';
import { type Outcome, readOutcome, TRUSTED_ERROR } from './outcome.js';
import { backwardError, scaledInput, transformInput } from './products.js';
import type { ReduceOptions, Reduction } from './types.js';

const REDUCE_OPTIONS = ['method', 'timeoutMs', ...METHOD_OPTIONS];

/** In doubles if they will do, and otherwise with the help of exact arithmetic. */
function run(statement: Statement, name: ReductionName, settings: Settings): Outcome {
  const method = METHODS[name];
  const budget = new Budget(settings);
  const outcome = loadReduced(statement, method, settings) ? readOutcome(statement.size, method) : undefined;
  if (method.unstable) {
    // Ruined factors are what there is to see: the backward error reports them.
    if (outcome) return outcome;
    const cause = `${name} is unstable by design, and its numbers have passed what doubles can hold`;
    throw new IntlsqError('PRECISION', `${cause}; use a stable method, such as lll`);
  }
  if (outcome && kernel.plant() < TRUSTED_ERROR) return outcome;
  try {
    return reduceCarefully(statement, method, settings, budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    if (outcome) return { ...outcome, stats: { ...outcome.stats, converged: false } };
    throw new IntlsqError('PRECISION', 'this lattice needs exact arithmetic, and time ran out; raise timeoutMs');
  }
}

function basisFactor({ columns, d, scale }: Outcome): Pick<Reduction, 'R'> {
  const lengths = d.map((entry) => Math.sqrt(entry) / scale);
  return { R: lengths.map((length, i) => columns.map((column, j) => (i <= j ? length * column[i] + 0 : 0))) };
}

/** L is U turned half round. */
function covarianceFactors({ columns, d, scale }: Outcome): Pick<Reduction, 'L' | 'D'> {
  const last = d.length - 1;
  return {
    L: d.map((_, i) => d.map((_, j) => (i >= j ? columns[last - j][last - i] : 0))),
    D: d.map((_, i) => d[last - i] / scale / scale),
  };
}

/**
 * Reduces a lattice by the named method. `docs/methods.md` says what each guarantees.
 *
 * @throws IntlsqError for bad input, or a transform that doubles cannot hold exactly.
 */
export function reduce(lattice: Lattice, options?: ReduceOptions): Reduction {
  const settings = checkOptions(options, REDUCE_OPTIONS);
  const method = options?.method === undefined ? 'lll' : checkChoice('method', options.method, REDUCTION_NAMES);
  const statement = checkLattice(lattice);
  const outcome = run(statement, method, settings);

  const isCovariance = statement.form === Form.Covariance;
  const inInputOrder = (rows: number[][]): number[][] => (isCovariance ? [...rows].reverse() : rows);
  const vectors = inInputOrder(outcome.vectors);
  const input = scaledInput(statement);
  const reduced = transformInput(input, vectors);
  if (!reduced.every((row) => row.every(Number.isFinite))) {
    throw new IntlsqError('OUT_OF_RANGE', `the reduced ${statement.matrix.name} passes the largest double; rescale it`);
  }
  return {
    method,
    transform: transpose(vectors),
    inverse: inInputOrder(outcome.duals),
    reduced,
    ...(isCovariance ? covarianceFactors(outcome) : basisFactor(outcome)),
    backwardError: backwardError(input, outcome),
    stats: outcome.stats,
  };
}
