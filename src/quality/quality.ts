import { Form } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { loadModel } from '../engine/load.js';
import { loadExactFactors } from '../exact/reduce.js';
import { checkFlag, refuseValue } from '../problem/checks.js';
import { BUDGET_OPTIONS, checkOptions } from '../problem/options.js';
import { checkLattice } from '../problem/statement.js';
import { withExactGram } from '../reduce/careful.js';
import { TRUSTED_ERROR } from '../reduce/outcome.js';
import { Budget } from '../solve/budget.js';
import { shortestVector } from '../solve/solve.js';
import type { Lattice, Matrix } from '../types.js';
import { measureLoaded } from './measures.js';
import type { Quality, QualityOptions } from './types.js';

const QUALITY_OPTIONS = ['lengthDefect', 'within', ...BUDGET_OPTIONS];

/**
 * Measures how well reduced a lattice is, as it is given.
 *
 * @throws IntlsqError for bad input.
 */
export function quality(lattice: Lattice, options?: QualityOptions): Quality {
  const { within, maxNodes, timeoutMs } = checkOptions(options, QUALITY_OPTIONS);
  if (within === 0) refuseValue('within', within, 'above 0');
  const wantsDefect = options?.lengthDefect !== undefined && checkFlag('lengthDefect', options.lengthDefect);
  const statement = checkLattice(lattice);
  if (!loadModel(statement, false) || !(kernel.plant() < TRUSTED_ERROR)) {
    withExactGram(statement, new Budget({}), loadExactFactors);
  }
  const measures = measureLoaded(statement.size, statement.form === Form.Covariance, options?.within);
  if (!wantsDefect) return measures;

  const { basis, gram, covariance } = lattice as Partial<Record<'basis' | 'gram' | 'covariance', Matrix>>;
  const vectors = basis ? { basis } : { gram: (gram ?? covariance) as Matrix };
  const { status, squaredNorms } = shortestVector(vectors, { maxNodes, timeoutMs });
  return {
    ...measures,
    lengthDefect: Math.max(measures.shortestLength / Math.sqrt(squaredNorms[0] ?? Infinity), 1),
    lengthDefectStatus: status === 'optimal' ? 'optimal' : 'budget',
  };
}
