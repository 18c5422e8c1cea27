// The continuous relaxation: min (x − x̂)ᵀQ⁻¹(x − x̂) over the real points of the box.
//
// For any vector h, and x* = x̂ + Q·h, the objective is ‖x − x*‖² + Σ 2hᵢ(xᵢ − boundᵢ) + a constant. Where the sign of
// each hᵢ suits its bound, no term is negative inside the box, and the search can prune by every partial sum.
// The constant is greatest when 2h are the relaxation's multipliers. So an inaccurate h costs time, never the answer.
import { mark, release } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { Basis } from '../core/basis';
import { copy, fill, largestMagnitude } from '../core/vector';
import { Box } from './box';
import { applyCovariance, covarianceOf, sweep } from './covariance';

/** A real solution this little outside its interval gains nothing from a multiplier. */
const NEGLIGIBLE_EXCESS: f64 = 1e-6;

/** The method takes one or two steps an unknown. The cap ends a cycle that rounding might start. */
const STEPS_PER_UNKNOWN = 8;

/** The unknown that lies farthest outside its interval, or −1. */
function mostViolated(box: Box, x: Reals, size: i32): i32 {
  let worst = -1;
  let greatest = NEGLIGIBLE_EXCESS;
  for (let i = 0; i < size; i++) {
    const excess = max(box.lower[i] - x[i], x[i] - box.upper[i]);
    if (excess > greatest) {
      worst = i;
      greatest = excess;
    }
  }
  return worst;
}

/** Sets `box.pull` to h, by the dual active-set method of Goldfarb and Idnani (1983). `float` is x̂. */
export function relax(basis: Basis, box: Box, float: Reals): void {
  const n = basis.size;
  const pull = box.pull;
  let i = mostViolated(box, float, n);
  if (i < 0) return;
  const top = mark();
  const tableau = covarianceOf(basis);
  const x = makeReals(n);
  copy(x, float, n);

  for (let steps = STEPS_PER_UNKNOWN * n; i >= 0 && steps > 0 && basis.withinBudget(); steps--) {
    // Pull unknown i to its bound, but stop early if the multiplier of a held unknown falls to zero.
    const row = tableau[i];
    if (!(row[i] > 0)) break;
    const bound = x[i] < box.lower[i] ? box.lower[i] : box.upper[i];
    let step = (bound - x[i]) / row[i];
    let turning = i;
    for (let j = 0; j < n; j++) {
      if (j !== i && pull[j] * row[j] * step > 0 && abs(pull[j]) < abs(row[j] * step)) {
        step = pull[j] / row[j];
        turning = j;
      }
    }
    for (let j = 0; j < n; j++) {
      if (tableau[j][j] < 0) pull[j] -= step * row[j];
      else x[j] += step * row[j];
    }
    pull[i] += step;
    sweep(tableau, n, turning);
    if (turning === i) {
      x[i] = bound;
      i = mostViolated(box, x, n);
    } else {
      pull[turning] = 0;
    }
  }
  for (let j = 0; j < n; j++) if (!(abs(box.anchor(j)) < Infinity)) pull[j] = 0;
  if (!(largestMagnitude(pull, n) < Infinity)) fill(pull, 0, n);
  release(top);
}

/** Writes x* − x̂ = Q·h, by label. */
export function displace(basis: Basis, box: Box, displacement: Reals): void {
  copy(displacement, box.pull, basis.size);
  applyCovariance(basis, displacement);
}
