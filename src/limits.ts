/** The largest inputs accepted. Each is checked before anything of that size is allocated. */
export const LIMITS = Object.freeze({
  /** Unknowns, or the order of a weight or covariance matrix. The working arrays then fill about 1 GB. */
  dimension: 4000,
  /** Entries of one matrix. */
  entries: 25_000_000,
  /** Points returned by one call. */
  candidates: 1_000_000,
  /** Points returned, times the dimension. */
  candidateEntries: 25_000_000,
  /** The default search budget, worth about a minute. Giving `maxNodes` or `timeoutMs` replaces it. */
  defaultNodes: 4e9,
  /** The default budget of one reduction, also worth about a minute. Giving `timeoutMs` replaces it. */
  defaultFlops: 1e11,
  /** Long-integer multiplications spent on a problem that doubles cannot settle: about half a minute. */
  exactOperations: 2e8,
});
