// The real parameters, given the ambiguities: b̌ = b̂ − K(â − ǎ) with covariance Q_b − K·Q_ab, where K = Q_ba·Q_a⁻¹.
import { Form } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import { checkExtraKey, checkObject } from '../problem/checks.js';
import { requireSoundEntries } from '../problem/diagnose.js';
import {
  checkMatrix,
  checkSquare,
  checkVector,
  entryOf,
  type Grid,
  requireFiniteGrid,
  requireFiniteVector,
  shapeOf,
} from '../problem/grid.js';
import { plainStatement } from '../problem/statement.js';
import type { Vector } from '../types.js';
import type { Resolution } from './types.js';

const KEYS = ['float', 'covariance', 'crossCovariance'];

/** A fixed variance below zero by more than this share of the float variance is no rounding error of the filter's. */
const NEGATIVE_VARIANCE_LIMIT = 1e-6;

export interface CheckedReal {
  readonly float: Vector;
  readonly covariance: Grid;
  readonly cross: Grid;
}

export function checkReal(input: unknown, ambiguities: number): CheckedReal {
  const real = checkObject('real', input, 'SHAPE');
  for (const key in real) checkExtraKey(key, KEYS);
  const covariance = checkSquare('real.covariance', real.covariance);
  const float = checkVector('real.float', real.float, covariance.rows, 'real.covariance');
  const cross = checkMatrix('real.crossCovariance', real.crossCovariance);
  if (cross.rows !== covariance.rows || cross.columns !== ambiguities) {
    const expected = `${covariance.rows}×${ambiguities}: a row for each real parameter, a column for each ambiguity`;
    throw new IntlsqError('SHAPE', `${shapeOf(cross)}, but must be ${expected}`);
  }
  requireFiniteVector('real.float', float);
  requireFiniteGrid(cross);
  requireSoundEntries(plainStatement(Form.Covariance, covariance));
  return { float, covariance, cross };
}

function inconsistent(index: number): IntlsqError {
  const cause = `fixing would leave real parameter ${index} a negative variance`;
  const advice = 'take real.covariance, real.crossCovariance and covariance from one solution, in the same units';
  return new IntlsqError('NOT_POSITIVE_DEFINITE', `the joint covariance is not positive definite: ${cause}; ${advice}`);
}

/** Without a `gain` K, nothing was fixed. */
export function fixReal(
  real: CheckedReal,
  gain: readonly number[][] | undefined,
  float: Vector,
  fixed: readonly number[],
): NonNullable<Resolution['real']> {
  const estimate: number[] = [];
  const covariance: number[][] = [];
  for (let i = 0; i < real.float.length; i++) {
    const row = gain?.[i] ?? [];
    let correction = 0;
    for (let k = 0; k < row.length; k++) correction += row[k] * (float[k] - fixed[k]);
    estimate.push(real.float[i] - correction + 0);
    covariance.push([]);
    for (let j = 0; j <= i; j++) {
      let explained = 0;
      for (let k = 0; k < row.length; k++) explained += row[k] * entryOf(real.cross, j, k);
      const given = entryOf(real.covariance, i, j) / 2 + entryOf(real.covariance, j, i) / 2;
      covariance[i][j] = given - explained + 0;
      covariance[j][i] = covariance[i][j];
    }
    if (!(covariance[i][i] >= -NEGATIVE_VARIANCE_LIMIT * entryOf(real.covariance, i, i))) throw inconsistent(i);
    covariance[i][i] = Math.max(covariance[i][i], 0);
  }
  return { fixed: estimate, covariance };
}
