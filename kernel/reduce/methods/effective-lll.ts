import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceed, reduceNeighbour } from '../steps';

/**
 * Effective LLL (Ling and Howgrave-Graham 2007; Xie, Chang and Al Borno 2011, IV.A).
 * Only the superdiagonal is size-reduced, so the other entries can grow until rounding ruins them.
 */
export function effectiveLll(basis: Basis, settings: Settings): void {
  let k = 1;
  while (k < basis.size && proceed(basis)) {
    reduceNeighbour(basis, k);
    if (basis.meetsLovasz(k, settings.delta)) {
      k++;
    } else {
      basis.swap(k);
      k = max(k - 1, 1);
    }
  }
}
