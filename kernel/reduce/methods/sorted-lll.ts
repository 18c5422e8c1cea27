import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { lllStep, pivot, proceedInTime } from '../steps';

/**
 * LLL with the sorted QR ordering (Gan and Mow 2008; Xu 2013, Algorithm 3), after a factorisation with minimum pivoting.
 * Each step forward takes the shortest of the remaining vectors next.
 */
export function sortedLll(basis: Basis, settings: Settings): void {
  let k = 1;
  while (k < basis.size && proceedInTime(basis)) {
    const next = lllStep(basis, k, settings.delta);
    if (next > k && next < basis.size) pivot(basis, next);
    k = next;
  }
}
