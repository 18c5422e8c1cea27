import { Basis } from '../../core/basis';
import { Settings } from '../settings';

/**
 * Partial LLL (Xie, Chang and Al Borno 2011, Algorithm 3), after a factorisation with minimum pivoting.
 * Size reduction alone never changes the search tree, so it is done only ahead of a swap.
 */
export function partialLll(basis: Basis, settings: Settings): void {
  const delta = settings.delta;
  let k = 1;
  while (k < basis.size && basis.proceed()) {
    if (basis.meetsLovasz(k, delta)) {
      k++;
      continue;
    }
    const multiplier = basis.reduceAgainst(k, k - 1);
    // A large multiplier lets the rest of the column grow until rounding ruins it.
    if (abs(multiplier) >= 2) basis.reduceColumn(k);
    basis.swap(k);
    k = max(k - 1, 1);
  }
}
