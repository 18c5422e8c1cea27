import { Basis } from '../../core/basis';
import { conditionNumber } from '../gram';
import { Settings } from '../settings';
import { deepStep, pivot, proceedInTime } from '../steps';

/** Deng's empirical fit (eq. 43), kept within [2, m]. */
function fittedDepth(basis: Basis): i32 {
  const m = <f64>basis.size;
  const fit = nearest((0.067 - 0.0027 * m + (0.0014 * Math.log(conditionNumber(basis))) / Math.LN2) * m * m);
  return fit < m ? <i32>max<f64>(fit, 2) : basis.size;
}

/**
 * n-LLL (Deng, Zhu and Yin 2018, Definition 2 and Algorithm 3), with n as the depth: no vector is longer, by δ,
 * than one of the next n − 1. With pivoting, every step starts from the shortest of the remaining vectors.
 */
export function nLll(basis: Basis, settings: Settings): void {
  if (settings.depth === 0) settings.depth = fittedDepth(basis);
  let k = 0;
  while (k < basis.size) {
    if (k > 0 && !proceedInTime(basis)) break;
    if (settings.pivoting) pivot(basis, k);
    k = deepStep(basis, k, settings.delta, settings.depth);
  }
}
