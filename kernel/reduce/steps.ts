// Steps that several methods share. They are calls, where `Basis` inlines: only the partial LLLs are hot enough for that.
import { Basis } from '../core/basis';

/** A vector displaces another only if it is shorter by more than rounding, so that ties keep their order. */
export const CLEARLY_LESS: f64 = 1 - 1e-12;

/** A coefficient of exactly 1/2 comes back from a reordering a little to either side, and must not flip for ever. */
export const CLEARLY_OVER_HALF: f64 = 0.5 + 1e-9;

/** Counts one iteration, or returns false if a limit forbids it. */
export function proceed(basis: Basis): bool {
  return basis.proceed();
}

/** The same for a long iteration, before each of which the clock is worth a look. */
export function proceedInTime(basis: Basis): bool {
  return basis.withinBudget() && proceed(basis);
}

/** bₖ ← bₖ − multiplier·bᵢ, for i < k. */
export function subtract(basis: Basis, k: i32, i: i32, multiplier: f64): void {
  if (multiplier !== 0) basis.subtract(k, i, multiplier);
}

/** Size-reduces vector k against its neighbour k − 1 alone. */
export function reduceNeighbour(basis: Basis, k: i32): void {
  subtract(basis, k, k - 1, nearest(basis.u(k - 1, k)));
}

/** The body of LLL's loop (Xie, Chang and Al Borno 2011, Algorithm 1). Returns the next k, which is k + 1 unless it swapped. */
export function lllStep(basis: Basis, k: i32, delta: f64): i32 {
  if (basis.meetsLovasz(k, delta)) {
    basis.reduceColumn(k);
    return k + 1;
  }
  reduceNeighbour(basis, k);
  basis.swap(k);
  return max(k - 1, 1);
}

/**
 * The body of the loop of LLL with deep insertions (Xu 2013, Algorithm 2): vector k goes to the first position i,
 * with k − i < depth, at which it is shorter than δ times the vector there. Returns that position, or k + 1 if none.
 */
export function deepStep(basis: Basis, k: i32, delta: f64, depth: i32): i32 {
  basis.reduceColumn(k);
  const column = basis.columns[k];
  const d = basis.d;
  const first = max(k - depth + 1, 0);
  let norm = d[k];
  let place = k;
  for (let i = k - 1; i >= first; i--) {
    norm += column[i] * column[i] * d[i];
    if (norm < delta * d[i]) place = i;
  }
  basis.flops += 4 * (k - first);
  if (place === k) return k + 1;
  basis.insert(k, place);
  return place;
}

/**
 * Minimum pivoting: position k takes whichever remaining vector is shortest once those before k are projected away.
 * Like the pivoting of a factorisation, it is not counted as a swap.
 */
export function pivot(basis: Basis, k: i32): void {
  let shortest = k;
  let least = basis.d[k];
  for (let j = k + 1; j < basis.size; j++) {
    const norm = basis.projectedNorm(j, k);
    if (norm < CLEARLY_LESS * least) {
      shortest = j;
      least = norm;
    }
  }
  basis.insert(shortest, k);
  if (shortest > k) basis.swaps--;
}
