import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { lllStep, proceed } from '../steps';

/** Lenstra, Lenstra and Lovász (1982), as in Xie, Chang and Al Borno 2011, Algorithm 1. */
export function lll(basis: Basis, settings: Settings): void {
  let k = 1;
  while (k < basis.size && proceed(basis)) k = lllStep(basis, k, settings.delta);
}
