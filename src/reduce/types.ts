import type { MethodOptions } from '../types.js';
import type { ReductionName } from './methods.js';

export interface ReduceOptions extends MethodOptions {
  /** Default `lll`. */
  method?: ReductionName;
  /** Stop the reduction after this long, with `converged` false. */
  timeoutMs?: number;
}

export interface Reduction {
  method: ReductionName;
  /** The unimodular T. */
  transform: number[][];
  /** T⁻¹, exact. */
  inverse: number[][];
  /** basis·T, or Tᵀ·gram·T, or Tᵀ·covariance·T. */
  reduced: number[][];
  /** For a basis or a Gram matrix: upper triangular with a positive diagonal, and RᵀR is the reduced Gram matrix. */
  R?: number[][];
  /** For a covariance: unit lower triangular, with `reduced` = Lᵀ·diag(D)·L. */
  L?: number[][];
  /** For a covariance: the conditional variances. */
  D?: number[];
  /** How far the factors, taken back through T⁻¹, are from the given Gram or covariance matrix, relative to its norm. */
  backwardError: number;
  stats: ReductionStats;
}

export interface ReductionStats {
  /** An insertion counts as one. Minimum pivoting does not count. */
  swaps: number;
  /** Integer Gauss transformations with a nonzero multiplier. */
  sizeReductions: number;
  /** As the method's paper counts them: see `docs/methods.md`. */
  iterations: number;
  /** Floating-point operations on the factors, the factorisation included. */
  flops: number;
  /** False if a cap or a limit stopped the method before its conditions were shown to hold. */
  converged: boolean;
  /** For `n-lll`: the n that was used. */
  depth?: number;
  /** Present if doubles could not hold the factors, so that the method began from a basis reduced in exact arithmetic. */
  preReduced?: true;
}
