// A simulated success rate, in three steps, so that the middle one can be spread over threads or machines:
// `planSimulation` once, `countOutcomes` for any ranges of draws, and `summariseOutcomes` on the summed counts.
// Plans and counts are plain data.

import { simulate, type Trial } from '../engine/gnss.js';
import { Fixing } from '../engine/kernel.generated.js';
import { readFactors } from '../engine/reduction.js';
import { Budget } from '../solve/budget.js';
import type { BudgetOptions, Matrix } from '../types.js';
import { apertureFor } from './aperture.js';
import { blockEnds } from './blocks.js';
import { wilsonInterval } from './distributions.js';
import { findThreshold } from './ffrt.js';
import { covarianceStatement, Frame } from './frame.js';
import {
  checkSuccessRateOptions,
  DEFAULT_SAMPLES,
  DEFAULT_THRESHOLD,
  type EstimatorName,
  type GnssSettings,
} from './options.js';
import type { SuccessRate, SuccessRateOptions } from './types.js';

export interface SimulationPlan {
  readonly estimator: EstimatorName;
  readonly decorrelate: boolean;
  /** The draws wanted in all, numbered from 0. */
  readonly samples: number;
  readonly seed: number;
  readonly adop: number;
  /** Null if the budget ended before the estimator's threshold or aperture was found. */
  readonly trial: Trial | null;
  readonly details: Pick<SuccessRate, 'threshold' | 'aperture' | 'fixedCount'>;
}

/** How many draws were accepted and right, accepted and wrong, and refused. A budget may leave some out. */
export interface OutcomeCounts {
  success: number;
  failure: number;
  undecided: number;
}

function fixingOf({ estimator, blockEstimator }: GnssSettings): Fixing {
  if (estimator === 'rounding' || blockEstimator === 'rounding') return Fixing.Rounding;
  return estimator === 'bootstrapping' || estimator === 'iab' ? Fixing.Bootstrapping : Fixing.Search;
}

function detailsOf(frame: Frame, settings: GnssSettings, ends: readonly number[]): SimulationPlan['details'] {
  const { maxFailureRate, threshold } = settings;
  switch (settings.estimator) {
    case 'ratio':
      return { threshold: threshold ?? DEFAULT_THRESHOLD };
    case 'ffrt':
      return { threshold: threshold ?? findThreshold(frame, { ...settings, samples: undefined }).threshold };
    case 'iab':
      if (maxFailureRate === undefined) return { aperture: settings.aperture };
      return { aperture: apertureFor(readFactors(frame.size), maxFailureRate, frame.budget).aperture };
    case 'partial':
      return { fixedCount: ends[0] ?? 0 };
    default:
      return {};
  }
}

function planIn(frame: Frame, settings: GnssSettings): SimulationPlan {
  const { estimator, decorrelate, seed, samples = DEFAULT_SAMPLES } = settings;
  frame.requireAccuracy();
  const ends = blockEnds(settings, frame);
  const details = detailsOf(frame, settings, ends);
  const threshold = details.threshold ?? 1 / (details.aperture ?? 1);
  const trial = frame.budget.spent ? null : { fixing: fixingOf(settings), ends, threshold, seed, stream: 0 };
  return { estimator, decorrelate, samples, seed, adop: frame.adop, trial, details };
}

function countIn(frame: Frame, { trial }: SimulationPlan, first: number, count: number): OutcomeCounts {
  const counts = { success: 0, failure: 0, undecided: 0 };
  if (trial === null) return counts;
  if (trial.ends.length === 0) return { ...counts, undecided: count };
  frame.sizeReduce();
  simulate(trial, first, count, frame.budget, (verdict) => {
    if (Math.abs(verdict) < trial.threshold) counts.undecided++;
    else if (verdict > 0) counts.success++;
    else counts.failure++;
  });
  return counts;
}

/** Checks the covariance and the options of `successRate`, and settles all that does not depend on the draws. */
export function planSimulation(covariance: Matrix, options?: SuccessRateOptions): SimulationPlan {
  const settings = checkSuccessRateOptions({ ...options, method: 'simulation' });
  return planIn(new Frame(covarianceStatement(covariance), settings.decorrelate, new Budget(settings)), settings);
}

/** Counts `count` draws from number `first` on. Each draw is the same however the ranges are cut. */
export function countOutcomes(
  covariance: Matrix,
  plan: SimulationPlan,
  first: number,
  count: number,
  limits: BudgetOptions = {},
): OutcomeCounts {
  return countIn(new Frame(covarianceStatement(covariance), plan.decorrelate, new Budget(limits)), plan, first, count);
}

/** The result of `successRate`. Its status is `budget` if the counts cover fewer draws than the plan. */
export function summariseOutcomes(plan: SimulationPlan, { success, failure, undecided }: OutcomeCounts): SuccessRate {
  const samples = success + failure + undecided;
  return {
    method: 'simulation',
    status: samples < plan.samples ? 'budget' : 'complete',
    success: samples && success / samples,
    failure: samples && failure / samples,
    adop: plan.adop,
    estimator: plan.estimator,
    undecided: samples ? undecided / samples : 1,
    samples,
    seed: plan.seed,
    intervals: {
      success: wilsonInterval(success, samples),
      failure: wilsonInterval(failure, samples),
      undecided: wilsonInterval(undecided, samples),
    },
    ...plan.details,
  };
}

/** All three steps at once, on one budget. */
export function simulatedRate(frame: Frame, settings: GnssSettings): SuccessRate {
  const plan = planIn(frame, settings);
  return summariseOutcomes(plan, countIn(frame, plan, 0, plan.samples));
}
