import { divideRows } from '../engine/gnss.js';
import { IntlsqError } from '../errors.js';
import { checkExtraKey, checkObject } from '../problem/checks.js';
import { requireSoundTarget } from '../problem/diagnose.js';
import { checkTarget } from '../problem/statement.js';
import { Budget } from '../solve/budget.js';
import { blockEnds } from './blocks.js';
import { type Decision, type Epoch, ratioOf, shown } from './decision.js';
import { chiSquare, chiSquareLimit } from './distributions.js';
import { ESTIMATORS } from './estimators.js';
import { bestPoints, covarianceStatement, Frame } from './frame.js';
import { checkResolveOptions, type EstimatorName } from './options.js';
import { checkReal, fixReal } from './real.js';
import type { FloatSolution, Resolution, ResolveOptions } from './types.js';

const KEYS = ['float', 'covariance', 'real', 'id'];

/** Keys of `solve` and of `real`, which would be a mistake to ignore. */
const FOREIGN_KEYS = ['weight', 'design', 'observations', 'realDesign', 'lower', 'upper', 'radius', 'crossCovariance'];

/** These decide by a search alone, which stays exact where the factors in doubles do not. */
const CERTIFIED: readonly EstimatorName[] = ['ils', 'ratio', 'bie'];

/** The share of sound epochs that the model test flags. */
const MODEL_SIGNIFICANCE = 0.001;

/** What an estimator that makes no full search may spend on the model test: about 10 ms. */
const MODEL_TEST_NODES = 1e6;

function checkKeys(input: unknown): Record<string, unknown> {
  const problem = checkObject('a problem', input, 'SHAPE');
  for (const key in problem) {
    if (FOREIGN_KEYS.includes(key) && problem[key] !== undefined) {
      const form = '{ float, covariance, real: { float, covariance, crossCovariance } }';
      throw new IntlsqError('SHAPE', `resolve cannot use ${key} here; give ${form}, where real is optional`);
    }
    checkExtraKey(key, KEYS);
  }
  return problem;
}

/** The chi-square test of F₁, which any candidate's F bounds from above. */
function testModel({ frame, float, settings }: Epoch, { status, evidence }: Decision): boolean | null {
  if (evidence.candidates.length === 0) return null;
  const degrees = evidence.candidates[0].length;
  if (chiSquare(evidence.squaredNorms[0], degrees).failure >= MODEL_SIGNIFICANCE) return true;
  if (frame.budget.spent) return null;
  if (status === 'optimal' || settings.estimator === 'partial') return false;
  const budget = new Budget({
    maxNodes: frame.budget.allow(MODEL_TEST_NODES),
    timeoutMs: frame.budget.deadline - performance.now(),
  });
  const goal = bestPoints(1, chiSquareLimit(MODEL_SIGNIFICANCE, degrees));
  const found = new Frame(frame.statement, true, budget).search(float, goal).candidates.length > 0;
  frame.budget.nodes += budget.nodes;
  return found || (budget.spent ? null : false);
}

function misfitWarning({ candidates, squaredNorms }: Resolution): string {
  const finding = `a squared norm of ${shown(squaredNorms[0])} is too large for ${candidates[0].length} ambiguities`;
  return `the floats do not fit their covariance: ${finding}, so the success rate cannot be trusted`;
}

/**
 * Fixes the ambiguities of a float solution, says whether to trust them, and corrects the real parameters.
 *
 * @throws IntlsqError for bad input, or a covariance too close to singular for the estimator.
 */
export function resolve(problem: FloatSolution, options?: ResolveOptions): Resolution {
  const settings = checkResolveOptions(options);
  const given = checkKeys(problem);
  const statement = covarianceStatement(given.covariance);
  const float = checkTarget(statement, given.float);
  const real = given.real === undefined ? undefined : checkReal(given.real, statement.size);
  const budget = new Budget(settings);
  const frame = new Frame(statement, settings.decorrelate, budget);
  const { accurate } = frame;
  if (real || !CERTIFIED.includes(settings.estimator)) frame.requireAccuracy();

  const epoch: Epoch = { frame, float, settings, ends: blockEnds(settings, frame) };
  const count = epoch.ends.at(-1) ?? 0;
  // Any other epoch has its floats checked as they are searched.
  if (count === 0) requireSoundTarget(statement, float);
  const gain = real && divideRows(real.cross, count);
  const decision = ESTIMATORS[settings.estimator](epoch);

  const { spent } = budget;
  const fixed = spent ? undefined : decision.fixed;
  const { success, failure } = frame.bootstrapped(count || frame.size);
  const result: Resolution = {
    estimator: settings.estimator,
    status: spent ? 'budget' : decision.status,
    accepted: fixed !== undefined,
    reason: spent ? 'the budget ran out before the decision was reached; raise maxNodes or timeoutMs' : decision.reason,
    fixed: fixed ? fixed.slice() : Array.from(float).map((entry) => entry + 0),
    fixedCount: fixed ? count : 0,
    candidates: decision.evidence.candidates,
    squaredNorms: decision.evidence.squaredNorms,
    ratio: ratioOf(decision.evidence),
    threshold: null,
    successRate: success,
    failureRate: failure,
    adop: frame.adop,
    modelFits: testModel(epoch, decision),
    warnings: [],
    stats: { nodes: budget.nodes },
  };
  Object.assign(result, decision.details);
  if (result.combinations && !fixed) Object.assign(result, { combinations: [], values: [] });
  if (result.modelFits === false) result.warnings.push(misfitWarning(result));
  if (!accurate) result.warnings.push('the covariance is nearly singular, so the rates and the ADOP are rough');
  if (real) result.real = fixReal(real, fixed && gain, float, result.fixed);
  return result;
}
