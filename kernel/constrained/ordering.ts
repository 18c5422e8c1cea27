import { mark, release } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled } from '../core/vector';
import { lllStep, proceed, subtract } from '../reduce/steps';
import { Box, nearestIn, secondNearestIn } from './box';
import { covarianceOf, sweep } from './covariance';
import { displace } from './relaxation';

/**
 * The ordering of Chang and Han (Al Borno 2011, section 5.2.1). From the root down, each level takes the unknown whose
 * second nearest integer costs most, and fixes it at its nearest. If unknown i came next, its center would be its
 * conditional mean and r²ₖₖ the reciprocal of its conditional variance, so no trial needs a factorisation.
 *
 * The costs include the box's multipliers, if it has any. With `boundedOnly`, unknowns without bounds are left at the
 * front, in their order. Returns how many are left there.
 */
export function orderForBox(basis: Basis, box: Box, float: Reals, boundedOnly: bool): i32 {
  const n = basis.size;
  const top = mark();
  const covariance = covarianceOf(basis);
  const centers = makeReals(n);
  displace(basis, box, centers);
  addScaled(centers, 1, float, n);

  let k = n - 1;
  for (; k >= 0; k--) {
    let best = -1;
    let greatest: f64 = 0;
    let fixed: f64 = 0;
    for (let j = 0; j <= k; j++) {
      const i = basis.label(j);
      if (boundedOnly && !box.isBounded(i)) continue;
      const lower = box.lower[i];
      const upper = box.upper[i];
      const variance = covariance[i][i];
      const cheapest = centers[i] - box.pull[i] * variance;
      const second = secondNearestIn(cheapest, lower, upper);
      const error = second - centers[i];
      // A pinned unknown has no second integer, and so no branch.
      const cost = lower === upper ? Infinity : (error * error) / variance + 2 * box.pull[i] * (second - box.anchor(i));
      if (best < 0 || cost >= greatest) {
        best = j;
        greatest = cost;
        fixed = nearestIn(cheapest, lower, upper);
      }
    }
    if (best < 0) break;
    const label = basis.label(best);
    for (let j = best + 1; j <= k; j++) basis.swap(j);
    // Out of time, the order may be poor, but the bounded unknowns must still be kept apart from the rest.
    if (!basis.withinBudget()) continue;
    sweep(covariance, n, label);
    addScaled(centers, fixed - centers[label], covariance[label], n);
    basis.flops += 4 * n * n;
  }
  release(top);
  return k + 1;
}

/**
 * LLL on the first `count` vectors. Subtracting one of them from any other vector changes no coordinate but its own,
 * so the box on the remaining unknowns stays a box.
 */
export function reduceUnbounded(basis: Basis, count: i32, delta: f64): void {
  let k = 1;
  while (k < count && proceed(basis)) k = lllStep(basis, k, delta);
  for (k = count; k < basis.size; k++) {
    for (let i = count - 1; i >= 0; i--) subtract(basis, k, i, nearest(basis.u(i, k)));
  }
}
