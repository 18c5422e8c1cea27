import { Box } from '../../constrained/box';
import { orderForBox } from '../../constrained/ordering';
import { mark, release } from '../../core/arena';
import { Basis } from '../../core/basis';
import { fill } from '../../core/vector';
import { Settings } from '../settings';

/**
 * The ordering of Chang and Han (Al Borno 2011, section 5.2.1) with no box, and the origin as target. Every second
 * nearest integer is then at distance 1, so each level takes the greatest rₖₖ: this is V-BLAST.
 */
export function changHan(basis: Basis, _settings: Settings): void {
  const top = mark();
  const box = Box.make(basis.size);
  fill(box.lower, -Infinity, basis.size);
  fill(box.upper, Infinity, basis.size);
  const origin = box.pull;
  orderForBox(basis, box, origin, false);
  release(top);
}
