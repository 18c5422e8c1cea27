import type { BudgetOptions, Matrix, Vector } from '../types.js';
import type { EstimatorName, SuccessRateName } from './options.js';

/** The real-valued parameters of a float solution, such as the baseline. */
export interface RealParameters {
  float: Vector;
  covariance: Matrix;
  /** Q_ba: a row for each real parameter, a column for each ambiguity. */
  crossCovariance: Matrix;
}

/** One epoch. Other keys are ignored, unless they look like a misspelling. */
export interface FloatSolution {
  id?: unknown;
  /** The float ambiguities, in cycles. */
  float: Vector;
  covariance: Matrix;
  real?: RealParameters;
}

export interface DrawOptions {
  /** The number of draws. Default 100,000; for a threshold, 100 / `maxFailureRate` if that is more. */
  samples?: number;
  /** Default 1. */
  seed?: number;
}

/** Each belongs to the estimators named, and is refused with any other. */
export interface EstimatorOptions {
  /** `ratio` (default 3), `ffrt` (in place of its simulation): the least F₂/F₁ that is accepted. */
  threshold?: number;
  /** `ffrt` (default 0.001), `iab` (in place of `aperture`): the greatest probability of accepting wrong integers. */
  maxFailureRate?: number;
  /** `partial`: the least success rate of what is fixed. Default 0.99. */
  minSuccessRate?: number;
  /** `vib`: the number of blocks (default 2), or their sizes. The last block is fixed first. */
  blocks?: number | readonly number[];
  /** `vib`: how each block is fixed. Default `ils`. */
  blockEstimator?: 'ils' | 'rounding';
  /** `iab`: β, above 0 and up to 1. Default 0.5. */
  aperture?: number;
}

export interface ResolveOptions extends EstimatorOptions, DrawOptions, BudgetOptions {
  /** Default `ratio`. */
  estimator?: EstimatorName;
  /** `ils`: how many of the best integer vectors to return. Default 2. */
  candidates?: number;
  /** `bie`: the probability left outside the ellipsoid that is summed. Default 1e-6. */
  alpha?: number;
  /** `bie`: an ellipsoid that holds more vectors than this is too full. Default 100,000. */
  maxCandidates?: number;
  /** `rounding`, `bootstrapping`, `partial`, `vib`, `iab`: false works on the ambiguities as given, last first. */
  decorrelate?: boolean;
}

export interface Resolution {
  estimator: EstimatorName;
  /**
   * `optimal`: `candidates` are the best, in order. `approximate`: the estimator does not prove its result.
   * `budget`: a limit ended a search or a simulation, and nothing is accepted.
   */
  status: 'optimal' | 'approximate' | 'budget';
  accepted: boolean;
  /** Why, in plain words. The wording may change. */
  reason: string;
  /** The ambiguities to use: the floats if refused. Under `partial` and `bie` they need not be whole. */
  fixed: number[];
  /** How many ambiguities, or combinations of them, were resolved: 0 if refused. */
  fixedCount: number;
  /** The integer vectors that were judged, best first. Under `partial` they are values of the combinations. */
  candidates: number[][];
  /** F for each candidate. */
  squaredNorms: number[];
  /** F₂/F₁: `Infinity` if F₁ is 0, and null without a second candidate. */
  ratio: number | null;
  /** What the ratio was tested against, or null. */
  threshold: number | null;
  /** At most the probability that the best candidate is right; under `iab`, that it is right and accepted. */
  successRate: number;
  /** At least the probability of accepting wrong integers. */
  failureRate: number;
  /** det(Q)^(1/2n), in cycles. */
  adop: number;
  /** Whether F₁ passes the chi-square test at significance 0.001; null if F₁ is not known. */
  modelFits: boolean | null;
  /** What the user should be told, even of an accepted fix. */
  warnings: string[];
  /** `partial`: for each i, `combinations[i]` · ambiguities was fixed to `values[i]`. */
  combinations?: number[][];
  values?: number[];
  /** `iab`: the β that was used. */
  aperture?: number;
  /** `bie`: how many integer vectors were summed. */
  candidateCount?: number;
  /** The real parameters given `fixed`, if the problem has any: the float ones if refused. */
  real?: { fixed: number[]; covariance: number[][] };
  stats: { nodes: number };
}

export interface ThresholdOptions extends DrawOptions, BudgetOptions {
  /** Default 0.001. */
  maxFailureRate?: number;
}

export interface SuccessRateOptions extends EstimatorOptions, DrawOptions, BudgetOptions {
  /** Default `bootstrapping`. */
  method?: SuccessRateName;
  /** Default true. */
  decorrelate?: boolean;
  /** `simulation`: the estimator to simulate, with its own options. Default `ils`. */
  estimator?: Exclude<EstimatorName, 'bie'>;
}

/** The low and the high end of a 95% confidence interval. */
export type Interval = [number, number];

/** Rates are fractions. The keys from `estimator` on come with `simulation` only. */
export interface SuccessRate {
  method: SuccessRateName;
  /** With `budget`, a bound is still a bound but a looser one, and a simulation covers fewer draws. */
  status: 'complete' | 'budget';
  success: number;
  /** Accurate even where `success` rounds to 1. */
  failure: number;
  adop: number;
  estimator?: EstimatorName;
  /** The share of draws that were refused. */
  undecided?: number;
  /** The draws that were made. */
  samples?: number;
  seed?: number;
  intervals?: { success: Interval; failure: Interval; undecided: Interval };
  /** What `ratio` or `ffrt`, `iab`, and `partial` worked with. */
  threshold?: number;
  aperture?: number;
  fixedCount?: number;
}

export interface Threshold {
  /** With `budget`, `threshold` is `Infinity`, which accepts only floats that are whole already. */
  status: 'complete' | 'budget';
  /** To pass to `resolve`. */
  threshold: number;
  maxFailureRate: number;
  /** The draws that were made: 0 if the model is strong enough to need none. */
  samples: number;
}
