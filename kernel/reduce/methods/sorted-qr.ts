import { Basis } from '../../core/basis';
import { Settings } from '../settings';
import { pivot } from '../steps';

/** Minimum pivoting (Xu 2012, Algorithm 2), on a basis that is already factored. On a covariance it is the V-BLAST order. */
export function sortedQr(basis: Basis, _settings: Settings): void {
  for (let k = 0; k < basis.size - 1 && basis.withinBudget(); k++) pivot(basis, k);
}
