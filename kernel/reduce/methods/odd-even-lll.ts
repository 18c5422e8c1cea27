import { mark, release } from '../../core/arena';
import { makeIntegers } from '../../core/arrays';
import { Basis } from '../../core/basis';
import { Settings } from '../settings';

/**
 * Partial LLL in the odd-even order of Villard (1992): all the odd pairs, then all the even ones, until none swaps.
 *
 * It ends in the same conditions as `partialLll`, with fewer swaps. The pairs of one sweep do not depend on each other,
 * so the processor overlaps their swaps. One iteration is one sweep.
 */
export function oddEvenLll(basis: Basis, settings: Settings): void {
  const large = settings.largeMultiplier;
  const top = mark();
  const failures = makeIntegers(basis.size);
  release(top);
  for (let first = 1, quietSweeps = 0; quietSweeps < 2 && basis.proceed(); first = 3 - first) {
    const end = basis.listFailures(failures, first, settings.delta);
    quietSweeps = end === failures ? quietSweeps + 1 : 0;
    for (let next = failures; next !== end; next = next.from(1)) {
      const k = next[0];
      if (abs(basis.u(k - 1, k)) > large) basis.reduceColumn(k);
      basis.reduceAndSwap(k);
    }
  }
}
