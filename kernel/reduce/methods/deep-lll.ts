import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { deepStep, proceed } from '../steps';

/** LLL with deep insertions (Schnorr and Euchner 1994; Xu 2013, Algorithm 2). Without a depth, they may span the basis. */
export function deepLll(basis: Basis, settings: Settings): void {
  const depth = settings.depth > 0 ? settings.depth : basis.size;
  let k = 1;
  while (k < basis.size && proceed(basis)) k = max(deepStep(basis, k, settings.delta, depth), 1);
}
