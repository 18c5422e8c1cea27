import { mark, release } from '../../core/arena';
import { makeReals } from '../../core/arrays';
import { Basis } from '../../core/basis';
import { Settings } from '../settings';

/**
 * Minimum pivoting (Xu 2012, Algorithm 2), on a basis that is already factored:
 * each position takes the vector that is shortest once those before it are projected away.
 */
export function sortedQr(basis: Basis, _settings: Settings): void {
  const n = basis.size;
  const top = mark();
  const norms = makeReals(n);
  for (let k = 0; k < n - 1 && basis.withinBudget(); k++) {
    let shortest = k;
    for (let j = k; j < n; j++) {
      norms[j] = basis.projectedNorm(j, k);
      if (norms[j] < norms[shortest]) shortest = j;
    }
    basis.insert(shortest, k);
  }
  release(top);
}
