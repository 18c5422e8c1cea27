import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { proceed, reduceNeighbour } from '../steps';

/**
 * MREDUCTION (Chang, Yang and Zhou 2005; Al Borno 2011, Algorithm 3.3.2), after a factorisation with minimum pivoting.
 * Greedy: each swap is the one that shrinks a conditional variance most. Lazy: all but the subdiagonal of L is
 * size-reduced only at the end, by when rounding may have ruined it.
 */
export function mlambda(basis: Basis, settings: Settings): void {
  const d = basis.d;
  while (proceed(basis)) {
    let best = 0;
    let leastRatio = settings.delta;
    for (let k = basis.size - 1; k > 0; k--) {
      if (!(d[k] < d[k - 1])) continue;
      // The paper's ChangeFlag only skips this where it would do nothing.
      reduceNeighbour(basis, k);
      const u = basis.u(k - 1, k);
      const ratio = d[k] / d[k - 1] + u * u;
      if (ratio < leastRatio) {
        best = k;
        leastRatio = ratio;
      }
    }
    basis.flops += basis.size;
    if (best === 0) break;
    basis.swap(best);
  }
  for (let k = basis.size - 1; k > 0; k--) basis.reduceColumn(k);
}
