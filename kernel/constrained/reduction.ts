import { mark, release } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, fill } from '../core/vector';
import { secondNearestIn } from './box';
import { covarianceColumn } from './covariance';

/** The thesis does not prove that CLLL ends. Runs that do end take a few n² swaps at most. */
const SWAPS_PER_ENTRY: i64 = 50;

/** BOX (Al Borno 2011, Algorithm 5.2.1): inside ‖Rz‖ ≤ radius, |zₖ| is at most this, as ‖R⁻ᵀeₖ‖² = Qₖₖ. */
function boxBound(basis: Basis, radius: f64, k: i32, spare: Reals): f64 {
  if (radius === Infinity) return Infinity;
  covarianceColumn(basis, basis.label(k), spare);
  basis.flops += 2 * basis.size * basis.size;
  return floor(radius * sqrt(spare[basis.label(k)]));
}

/** r²ₖₖ(zₖ − c̄ₖ)², where zₖ is the second nearest integer to c̄ₖ in [−bound, bound]. */
function secondCost(d: f64, center: f64, bound: f64): f64 {
  const error = secondNearestIn(center, -bound, bound) - center;
  return d * error * error;
}

/**
 * CLLL (Al Borno 2011, Algorithm 5.2.2), for the real-valued solution `float` and the ellipsoid ‖Rz‖ ≤ radius.
 * The basis must so far have been permuted at most. `centers` holds c̄ₖ = ȳₖ/rₖₖ, which size reduction leaves alone.
 */
export function reduceForEllipsoid(basis: Basis, float: Reals, radius: f64, delta: f64): void {
  const n = basis.size;
  const d = basis.d;
  const top = mark();
  const centers = makeReals(n);
  const spare = makeReals(n);
  fill(centers, 0, n);
  for (let k = 0; k < n; k++) addScaled(centers, float[basis.label(k)], basis.columns[k], k + 1);

  let k = 1;
  while (k < n && basis.proceed()) {
    basis.reduceColumn(k);
    // What a swap would make of position k. Its unknown would be the one now at k − 1.
    const u = basis.u(k - 1, k);
    const swappedD = (d[k] * d[k - 1]) / (d[k] + u * u * d[k - 1]);
    const swappedCenter = centers[k - 1] - u * centers[k];
    const swapped = secondCost(swappedD, swappedCenter, boxBound(basis, radius, k - 1, spare));
    if (!(delta * swapped > secondCost(d[k], centers[k], boxBound(basis, radius, k, spare)))) {
      k++;
      continue;
    }
    basis.swap(k);
    centers[k - 1] = centers[k] + basis.u(k - 1, k) * swappedCenter;
    centers[k] = swappedCenter;
    k = max(k - 1, 1);
    if (radius < Infinity && basis.swaps > SWAPS_PER_ENTRY * n * n) break;
  }
  release(top);
}
