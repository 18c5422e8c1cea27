import { mark, release } from '../../core/arena';
import { Basis } from '../../core/basis';
import { Blocks } from '../blocks';
import { Settings } from '../settings';
import { proceedInTime } from '../steps';

/** A search of more vectors than this repays a few tours of BKZ before it. */
const LARGE_SEARCH = 30;
const PREPARING_BLOCK_SIZE = 20;
const PREPARING_TOURS = 4;

/**
 * Korkine-Zolotarev reduction: each vector is the shortest in the lattice projected away from those before it.
 * An iteration settles one position.
 */
export function kz(basis: Basis, settings: Settings): void {
  const n = basis.size;
  const top = mark();
  const blocks = Blocks.make(basis, settings.delta, PREPARING_BLOCK_SIZE);
  for (let k = 0; k < n - 1 && proceedInTime(basis); k++) {
    let tours = n - k > LARGE_SEARCH ? PREPARING_TOURS : 0;
    while (tours > 0 && blocks.tour(k)) tours--;
    blocks.improve(k, n);
  }
  release(top);
}
