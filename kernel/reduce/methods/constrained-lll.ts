import { reduceForEllipsoid } from '../../constrained/reduction';
import { mark, release } from '../../core/arena';
import { makeReals } from '../../core/arrays';
import { Basis } from '../../core/basis';
import { fill } from '../../core/vector';
import { Settings } from '../settings';

/**
 * CLLL (Al Borno 2011, Algorithm 5.2.2) with no ellipsoid, and the origin as target. Every second nearest integer is
 * then at distance 1, so a swap is made when it lengthens rₖₖ: this is LLL.
 */
export function constrainedLll(basis: Basis, settings: Settings): void {
  const top = mark();
  const origin = makeReals(basis.size);
  fill(origin, 0, basis.size);
  reduceForEllipsoid(basis, origin, Infinity, settings.delta);
  release(top);
}
