import { mark, release } from '../../core/arena';
import { Basis } from '../../core/basis';
import { Blocks } from '../blocks';
import { Settings } from '../settings';
import { proceedInTime } from '../steps';

/** Block Korkine-Zolotarev reduction (Schnorr and Euchner 1994), without pruning. An iteration is one tour of the blocks. */
export function bkz(basis: Basis, settings: Settings): void {
  const top = mark();
  const blocks = Blocks.make(basis, settings.delta, settings.blockSize);
  let changed = true;
  while (changed && proceedInTime(basis)) changed = blocks.tour(0);
  release(top);
}
