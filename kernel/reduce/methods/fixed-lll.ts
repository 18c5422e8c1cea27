import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceedInTime } from '../steps';

/**
 * LLL of fixed complexity (Vetter, Ponnampalam, Sandell and Hoeher 2009; Xu 2013, Algorithm 4).
 * It never steps back after a swap. An iteration is one sweep, and the table of methods caps their number.
 */
export function fixedLll(basis: Basis, settings: Settings): void {
  let swapped = true;
  while (swapped && proceedInTime(basis)) {
    swapped = false;
    for (let k = 1; k < basis.size; k++) {
      basis.reduceColumn(k);
      if (basis.meetsLovasz(k, settings.delta)) continue;
      basis.swap(k);
      swapped = true;
    }
  }
}
