import type { BudgetOptions } from '../types.js';

/** The budget applies to the search for the shortest vector. */
export interface QualityOptions extends BudgetOptions {
  /** Add `lengthDefect`, which needs a search for the shortest vector. */
  lengthDefect?: boolean;
  /** The squared norm for which to predict the search. Default: the one expected to hold one point. */
  within?: number;
}

/**
 * Measures of the vectors b whose Gram matrix G is BᵀB, `gram` or `covariance`. `docs/methods.md` defines each.
 * A figure past the largest double is given as `Number.MAX_VALUE`; its logarithm, where there is one, is still right.
 */
export interface Quality {
  dimension: number;
  /** The largest eigenvalue of G over its least. That of a basis itself is `elongation`. */
  conditionNumber: number;
  /** Which matrix G is. */
  conditionNumberOf: 'gram' | 'covariance';
  log10ConditionNumber: number;
  /** The square root of `conditionNumber`. */
  elongation: number;
  /** Π‖b‖ / √det G. */
  orthogonalityDefect: number;
  log10OrthogonalityDefect: number;
  /** The least angle between two vectors, in degrees, up to 90. */
  minimumAngle: number;
  /** (`shortestLength` / det G^(1/2n))^(1/n). */
  hermiteFactor: number;
  /** `shortestLength`² / det G^(1/n). */
  hermiteDefect: number;
  /** The length of the shortest of the vectors b. */
  shortestLength: number;
  /** The longest length over the shortest. */
  lengthRatio: number;
  /** `shortestLength` over the length of the lattice's shortest vector. On request. */
  lengthDefect?: number;
  /** `budget` means that a limit ended the search, so that `lengthDefect` is only a lower bound. */
  lengthDefectStatus?: 'optimal' | 'budget';
  /** Σ Gᵢᵢ·(G⁻¹)ᵢᵢ. */
  seysenMeasure: number;
  /** Σ |Gᵢⱼ| / √(Gᵢᵢ·Gⱼⱼ) over i < j. */
  correlationSum: number;
  /** The Gram-Schmidt lengths; for a covariance, the conditional variances D of LᵀDL. */
  profile: number[];
  /** The nodes expected of a search in the given order, by the Gaussian heuristic. */
  predictedNodes: number;
  log10PredictedNodes: number;
  /** The same by depth in the tree, root first. */
  log10PredictedNodesPerLevel: number[];
}
