// The threshold of the fixed failure rate ratio test (Verhagen and Teunissen 2013), by simulation.
import { simulate } from '../engine/gnss.js';
import { Fixing } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import { Budget } from '../solve/budget.js';
import type { Matrix } from '../types.js';
import { covarianceStatement, Frame } from './frame.js';
import { checkThresholdOptions, DEFAULT_FAILURE_RATE, DEFAULT_SAMPLES, type GnssSettings } from './options.js';
import type { Threshold, ThresholdOptions } from './types.js';

/** With this many failures allowed among the draws, the rate that the threshold holds is known to about 10%. */
const ALLOWED_FAILURES = 100;

/** Apart from the draws of a simulated success rate, which can then judge the threshold fairly. */
const THRESHOLD_STREAM = 1;

/** Beyond this variance a drawn float keeps too few digits after the point to give a ratio. */
const GREATEST_DRAWN_VARIANCE = 1e20;

/** The limit on the failure rate, and the draws that find its threshold. */
export function thresholdDraws(settings: GnssSettings): { maxFailureRate: number; samples: number } {
  const maxFailureRate = settings.maxFailureRate ?? DEFAULT_FAILURE_RATE;
  const samples = settings.samples ?? Math.max(DEFAULT_SAMPLES, Math.ceil(ALLOWED_FAILURES / maxFailureRate));
  if (samples * maxFailureRate < 1) {
    const advice = `give at least ${Math.ceil(1 / maxFailureRate)}, and better ${ALLOWED_FAILURES} times as many`;
    throw new IntlsqError(
      'BAD_OPTION',
      `${samples} samples cannot show a failure rate of ${maxFailureRate}; ${advice}`,
    );
  }
  return { maxFailureRate, samples };
}

/** The frame must be as its constructor left it. */
export function findThreshold(frame: Frame, settings: GnssSettings): Threshold {
  const { maxFailureRate, samples } = thresholdDraws(settings);
  frame.requireAccuracy();
  if (frame.bootstrapped().failure <= maxFailureRate) {
    return { status: 'complete', threshold: 1, maxFailureRate, samples: 0 };
  }

  if (frame.variances.some((variance) => variance > GREATEST_DRAWN_VARIANCE)) {
    const cause = `a conditional variance is above ${GREATEST_DRAWN_VARIANCE.toExponential()}, too large to simulate`;
    throw new IntlsqError('PRECISION', `${cause}; leave that ambiguity out, or use the estimator "partial"`);
  }
  // Every float drawn costs a node, so some budgets are known to be too small before any of them is spent.
  if (samples * frame.size > frame.budget.allow(Infinity)) {
    frame.budget.spent = true;
    return { status: 'budget', threshold: Infinity, maxFailureRate, samples: 0 };
  }

  // The threshold lies just above the highest ratio of a wrong draw that may not be accepted.
  const allowed = Math.floor(samples * maxFailureRate);
  const ratios: number[] = [];
  let barred = 0;
  const keepHighest = (): void => {
    ratios.sort((a, b) => b - a).splice(allowed + 1);
    barred = ratios[allowed] ?? 0;
  };
  let drawn = 0;
  const trial = {
    fixing: Fixing.Search,
    ends: [frame.size],
    threshold: 1,
    seed: settings.seed,
    stream: THRESHOLD_STREAM,
  };
  simulate(trial, 0, samples, frame.budget, (verdict) => {
    drawn++;
    if (-verdict > barred && ratios.push(-verdict) > 2 * allowed + 1) keepHighest();
  });
  if (drawn < samples) return { status: 'budget', threshold: Infinity, maxFailureRate, samples: drawn };
  keepHighest();
  return { status: 'complete', threshold: Math.max(1, barred * (1 + Number.EPSILON)), maxFailureRate, samples };
}

/**
 * The lowest threshold of the ratio test that holds the failure rate of this model to `maxFailureRate`.
 * Pass it to `resolve` as `threshold` for as long as the covariance stays much the same.
 *
 * @throws IntlsqError for bad input.
 */
export function ffrtThreshold(covariance: Matrix, options?: ThresholdOptions): Threshold {
  const settings = checkThresholdOptions(options);
  return findThreshold(new Frame(covarianceStatement(covariance), true, new Budget(settings)), settings);
}
