import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceed } from '../steps';

/** The reduction of the LAMBDA method (Teunissen 1995; Al Borno 2011, Algorithm 3.2.1). It starts over after every swap. */
export function lambda(basis: Basis, settings: Settings): void {
  let k = 1;
  // The columns before the last swap are size-reduced already.
  let lastSwap = 1;
  while (k < basis.size && proceed(basis)) {
    if (k >= lastSwap) basis.reduceColumn(k);
    if (basis.meetsLovasz(k, settings.delta)) {
      k++;
    } else {
      basis.swap(k);
      lastSwap = k;
      k = 1;
    }
  }
}
