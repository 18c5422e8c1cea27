// The closed forms of Verhagen, Li and Teunissen (2013).
import { extremeVariance } from '../engine/gnss.js';
import { readFactors } from '../engine/reduction.js';
import { Budget } from '../solve/budget.js';
import type { Matrix } from '../types.js';
import { blockVariances } from './blocks.js';
import { chiSquare, logGamma, logRoundingRate, type Rate, rateFromLog, roundingRate } from './distributions.js';
import { covarianceStatement, Frame } from './frame.js';
import { checkSuccessRateOptions, type SuccessRateName } from './options.js';
import { pullInLower, pullInUpper } from './pull-in.js';
import { simulatedRate } from './simulation.js';
import type { SuccessRate, SuccessRateOptions } from './types.js';

/** g(variance)ⁿ */
function uniformRate(variance: number, size: number): Rate {
  return rateFromLog(size * logRoundingRate(variance));
}

/** The ellipsoid with the volume of a pull-in region, which is 1, holds more probability than any other such set. */
function adopUpper({ size, adop }: Frame): Rate {
  return chiSquare(Math.exp((2 * logGamma(size / 2 + 1)) / size) / (Math.PI * adop ** 2), size);
}

const FORMULAS: Record<Exclude<SuccessRateName, 'simulation'>, (frame: Frame) => Rate> = {
  bootstrapping: (frame) => frame.bootstrapped(),
  adop: ({ adop, size }) => uniformRate(adop ** 2, size),
  'variance-lower': ({ size }) => roundingRate(blockVariances(readFactors(size), [size])),
  'adop-upper': adopUpper,
  'eigenvalue-lower': ({ size }) => uniformRate(extremeVariance('greatest'), size),
  'eigenvalue-upper': ({ size }) => uniformRate(extremeVariance('least'), size),
  'pull-in-lower': pullInLower,
  'pull-in-upper': pullInUpper,
};

/**
 * The probability of fixing ambiguities of this covariance rightly: exact, bounded, approximated or simulated.
 *
 * @throws IntlsqError for bad input.
 */
export function successRate(covariance: Matrix, options?: SuccessRateOptions): SuccessRate {
  const settings = checkSuccessRateOptions(options);
  const { method } = settings;
  const budget = new Budget(settings);
  // The pull-in region is the same in every frame, and far quicker to explore in a reduced one.
  const decorrelate = settings.decorrelate || method.startsWith('pull-in');
  const frame = new Frame(covarianceStatement(covariance), decorrelate, budget);
  if (method === 'simulation') return simulatedRate(frame, settings);
  frame.sizeReduceAndPlant();
  frame.requireAccuracy();
  const { success, failure } = FORMULAS[method](frame);
  return { method, status: budget.spent ? 'budget' : 'complete', success, failure, adop: frame.adop };
}
