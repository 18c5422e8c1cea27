import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceed, reduceNeighbour } from '../steps';

/**
 * MINREDUCTION (Al Borno 2011, 4.2): LAMBDA's reduction with only the subdiagonal of L size-reduced.
 * The other entries can grow until rounding ruins them.
 */
export function minimalLambda(basis: Basis, settings: Settings): void {
  let k = 1;
  while (k < basis.size && proceed(basis)) {
    // Unlike LAMBDA's, a column before the last swap can be unreduced: that swap gave it a new neighbour.
    reduceNeighbour(basis, k);
    if (basis.meetsLovasz(k, settings.delta)) {
      k++;
    } else {
      basis.swap(k);
      k = 1;
    }
  }
}
