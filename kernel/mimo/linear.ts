// The detectors that search nothing.
import { nearestIn } from '../constrained/box';
import { applyCovariance, covarianceColumn } from '../constrained/covariance';
import { makePairs, makeReals, Reals } from '../core/arrays';
import { addScaled, copy } from '../core/vector';
import { Channel } from './channel';

/** The amplitude nearest to `estimate`. */
function slice(estimate: f64, half: f64): f64 {
  return nearestIn(estimate + half, 0, 2 * half) - half;
}

/** Slices (AᵀA + μI)⁻¹Aᵀy. The ridge shrinks entry j by 1 − μQⱼⱼ, which is undone first: unbiased MMSE. */
export function equalize(channel: Channel): void {
  const n = channel.size;
  const point = channel.point;
  const column = makeReals(n);
  copy(point, channel.matched, n);
  applyCovariance(channel.basis, point);
  for (let j = 0; j < n; j++) {
    if (channel.ridge[j] > 0) {
      covarianceColumn(channel.basis, j, column);
      const gain = 1 - channel.ridge[j] * column[j];
      if (gain > 0) point[j] /= gain;
    }
    point[j] = slice(point[j], channel.half);
  }
}

/** Successive cancellation: decides each unknown in turn, unbiased as above, and subtracts it from the rest. */
export function cancel(channel: Channel): void {
  const basis = channel.basis;
  const centers = channel.centers();
  for (let k = channel.size - 1; k >= 0; k--) {
    const label = basis.label(k);
    const gain = 1 - channel.ridge[label] / basis.d[k];
    const value = slice(gain > 0 ? centers[k] / gain : centers[k], channel.half);
    channel.point[label] = value;
    addScaled(centers, -value, basis.columns[k], k);
  }
}

/** Carries a vector, by label, between the coordinates of the channel and those of its reduced basis. */
function carry(channel: Channel, vector: Reals, forward: bool, products: bool): void {
  const pairs = makePairs(channel.size);
  for (let j = 0; j < channel.size; j++) pairs[j] = f64x2.splat(vector[j]);
  if (forward) channel.basis.transform.forward(pairs, products);
  else channel.basis.transform.backward(pairs, products);
  for (let j = 0; j < channel.size; j++) vector[j] = f64x2.extract_lane(pairs[j], 0);
}

/**
 * Successive cancellation in a reduced basis (Wübben et al. 2004). The amplitudes' bounds mean nothing there, so it
 * finds Babai's point among all odd multiples of 1/2, which is clamped once it is carried back.
 */
export function cancelReduced(channel: Channel): void {
  const n = channel.size;
  const basis = channel.basis;
  const point = channel.point;
  carry(channel, channel.matched, true, true);
  const centers = channel.centers();
  for (let j = 0; j < n; j++) point[j] = 0.5;
  carry(channel, point, true, false);
  for (let k = n - 1; k >= 0; k--) {
    const label = basis.label(k);
    point[label] += nearest(centers[k] - point[label]);
    addScaled(centers, -point[label], basis.columns[k], k);
  }
  carry(channel, point, false, false);
  for (let j = 0; j < n; j++) point[j] = slice(point[j], channel.half);
}
