import type { ReductionName } from './reduce/methods.js';

/** An array or a typed array. */
export type Vector = ArrayLike<number>;

/** A matrix in one row-major typed array: the fastest input. */
export interface FlatMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** An array of rows, a flat matrix, or anything with `to2DArray()`. Basis vectors are columns. */
export type Matrix =
  | readonly Vector[]
  | FlatMatrix
  | {
      /** The rows, as ml-matrix gives them. */
      to2DArray(): readonly Vector[];
    };

/** One bound for every integer, or one for each. An infinity or `null` is no bound. */
export type Bounds = number | null | ArrayLike<number | null>;

/** What every problem may carry. Other keys are ignored, unless they look like a misspelling. */
export interface ProblemExtras {
  id?: unknown;
  /** Least value of every integer, or of each. */
  lower?: Bounds;
  /** Greatest value of every integer, or of each. */
  upper?: Bounds;
}

/** Minimise (x − float)ᵀ covariance⁻¹ (x − float). */
export interface CovarianceProblem extends ProblemExtras {
  float: Vector;
  covariance: Matrix;
}

/** Minimise (x − float)ᵀ weight (x − float). */
export interface WeightProblem extends ProblemExtras {
  float: Vector;
  weight: Matrix;
}

/** Minimise ‖observations − realDesign·b − design·x‖² over integer x and real b. */
export interface DesignProblem extends ProblemExtras {
  design: Matrix;
  observations: Vector;
  /** Of the observations. A vector means a diagonal. */
  weight?: Matrix | Vector;
  /** Of the observations. A vector means a diagonal. */
  covariance?: Matrix | Vector;
  /** The columns of the real unknowns b. */
  realDesign?: Matrix;
  /** Keep to ‖design·x‖ ≤ radius. */
  radius?: number;
}

export type Problem = CovarianceProblem | WeightProblem | DesignProblem;

/** A problem without its target (`float` or `observations`). */
export type Model =
  Omit<CovarianceProblem, 'float'> | Omit<WeightProblem, 'float'> | Omit<DesignProblem, 'observations'>;

/** A lattice, by its basis (in columns), its Gram matrix, or the covariance of its coordinates. */
export type Lattice = { basis: Matrix } | { gram: Matrix } | { covariance: Matrix };

export type SearchName = 'schnorr-euchner' | 'pohst' | 'babai' | 'rounding';

/** Settings of a reduction method. Each default is the paper's: see `docs/methods.md`. */
export interface MethodOptions {
  /** Lovász parameter, in (1/4, 1]. */
  delta?: number;
  /** The n of `n-lll`; for `deep-lll`, the most vectors that an insertion spans. */
  depth?: number;
  /** For `bkz`. */
  blockSize?: number;
  /** Stop the reduction after this many iterations. */
  maxIterations?: number;
  /** For `parallel-cholesky` and `parallel-lll`. `best` is the better of `asce` and `pert`. */
  sorting?: 'asce' | 'seqr' | 'pert' | 'best';
  /** For `n-lll`. */
  pivoting?: boolean;
}

/**
 * What one call may spend, on all its searches and simulations together. Work that a limit ends has the status `budget`.
 * Giving either replaces the default, `LIMITS.defaultNodes`.
 */
export interface BudgetOptions {
  maxNodes?: number;
  timeoutMs?: number;
}

export interface SolveOptions extends MethodOptions, BudgetOptions {
  /** How many of the best points to return. Default 1, or all of them with `within`. */
  candidates?: number;
  /** Return the points whose squared norm is at most this. */
  within?: number;
  /** Default `auto`, which reduces harder only when the search calls for it. */
  reduction?: ReductionName | 'auto';
  /** Default `schnorr-euchner`. `babai` and `rounding` give one approximate point. */
  search?: SearchName;
  /** How a constrained search prunes. Default `relaxation`; `none` is the search as Al Borno (2011) publishes it. */
  bound?: 'relaxation' | 'none';
  /** Add `stats.nodesPerLevel`. */
  nodesPerLevel?: boolean;
}

export interface Progress {
  nodes: number;
  elapsedMs: number;
  /** The least squared norm so far. */
  bestSquaredNorm: number;
}

export interface AsyncOptions extends SolveOptions {
  /** Aborting ends the search like any other limit: the promise resolves, with status `budget`. */
  signal?: AbortSignal;
  /** Called at most every 50 ms. */
  onProgress?: (progress: Progress) => void;
  /** The most threads for one hard search, in Node. Default: every core. */
  threads?: number;
}

export interface Solution {
  /**
   * `optimal`: these are the best points, in order. `approximate`: a search that proves nothing was asked for.
   * `budget`: a limit ended the search, and these are the best so far. `infeasible`: no point qualifies.
   */
  status: 'optimal' | 'approximate' | 'budget' | 'infeasible';
  /** Best first. */
  candidates: number[][];
  /** The whole objective, one per candidate. */
  squaredNorms: number[];
  /** b for each candidate, with `realDesign`. */
  real?: number[][];
  stats: SolveStats;
}

export interface SolveStats {
  /** Tree nodes that lay inside the search radius. */
  nodes: number;
  swaps: number;
  /** The method that was run; under `auto`, the last one. */
  reduction: string;
  /** Nodes by depth in the tree, root first. */
  nodesPerLevel?: number[];
}
