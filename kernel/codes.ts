// The numbers that cross between the kernel and TypeScript. The build copies this file to the other side.

/**
 * The two halves of a matrix may differ by this share of √(qᵢᵢqⱼⱼ). Real filters leave about 1e-7;
 * anything near the limit is a wrong matrix, not rounding.
 */
export const ASYMMETRY_LIMIT = 1e-4;

/** What a node of a search counts for: it makes the default budgets of a reduction and of a search equal. */
export const FLOPS_PER_NODE = 25;

/** What the problem's matrix is. */
export enum Form {
  Covariance,
  Weight,
  Design,
}

/** How the observations of a design are weighted. */
export enum Noise {
  White,
  WeightVector,
  CovarianceVector,
  WeightMatrix,
  CovarianceMatrix,
}

/** Why a load failed. The kernel only notices; TypeScript finds the entry and words the message. */
export enum Fault {
  None,
  /** Not finite, not symmetric, or beyond the range of doubles. */
  BadEntry,
  /** A pivot vanished: the matrix is indefinite, or singular to rounding. */
  Singular,
  /** The same, in the weight or covariance of the observations. */
  SingularNoise,
  /** The real-valued solution is too large for its integer part to be held exactly. */
  HugeTarget,
}

/** How a slice of a search ended. */
export enum Outcome {
  Finished,
  Paused,
  /** More points lie inside the radius than there is room for. */
  Crowded,
}

/** Xu's (2012) sorting strategies. */
export enum Sorting {
  Asce,
  Seqr,
  Pert,
  Best,
}

/** How a simulation fixes each block of ambiguities. */
export enum Fixing {
  Rounding,
  Bootstrapping,
  Search,
}

/** The order in which a constrained search tries a level's integers: one for each name in `SEARCH_NAMES`. */
export enum Walk {
  SchnorrEuchner,
  Pohst,
  Babai,
  Rounding,
}

/** What is done to the basis once the target and the constraints are known. */
export enum Arrangement {
  Keep,
  ChangHan,
  ConstrainedLll,
  /** Chang and Han's order for the bounded unknowns, and LLL for the rest. */
  Mixed,
}

/** One for each name in `DETECTOR_NAMES`. */
export enum Detector {
  Ml,
  KBest,
  ZeroForcing,
  Mmse,
  Sic,
  LrSic,
}

/** The directions in the complex plane along which a constellation has amplitudes. */
export enum Axes {
  /** 1 */
  Real,
  /** 1 + j */
  Diagonal,
  /** 1 and j */
  Both,
}

/** How a detection ended. */
export enum Verdict {
  Done,
  /** Rounding could hide a better point. */
  Doubtful,
  /** A limit ended the search. */
  Stopped,
  /** The received vector is not finite, or its square overflows. */
  BadEntry,
}
