import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceed } from '../steps';

/**
 * PREDUCTION (Al Borno 2011, Algorithm 4.4.1), after a factorisation with minimum pivoting.
 * A column is size-reduced only ahead of a swap, and then in full.
 */
export function partialLambda(basis: Basis, settings: Settings): void {
  let k = 1;
  let lastSwap = 1;
  while (k < basis.size && proceed(basis)) {
    if (basis.meetsLovasz(k, settings.delta)) {
      k++;
      continue;
    }
    // A column that is on its way down was reduced at its first swap.
    if (k >= lastSwap) basis.reduceColumn(k);
    basis.swap(k);
    lastSwap = k;
    k = max(k - 1, 1);
  }
}
