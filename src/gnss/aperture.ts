// The rates of integer aperture bootstrapping (Teunissen 2005).
import type { Factors } from '../engine/reduction.js';
import type { Budget } from '../solve/budget.js';
import { normalTail, roundingRate } from './distributions.js';

/** The sum is refined until it is this many grains, where its error is well under 1%. */
const RESOLVED_GRAINS = 1e4;

/** Or until one pass has taken this many terms: some milliseconds. */
const ENOUGH_TERMS = 20_000;

/** Failure rates far below this are of no consequence, unless one was asked for. */
const FINEST_GRAIN = 1e-13;

const REFINEMENT = 8;

/** Integers are tried until the tail beyond them is this share of a grain. */
const NEGLIGIBLE_GRAINS = 1e-3;

/** An error this wide is uniform modulo 1, so a wider one would only spread the same probability over more integers. */
const WIDEST_DEVIATION = 8;

/** The aperture is found when the failure rate falls short of its limit by less than this share. */
const RATE_TOLERANCE = 0.005;

/** The sum is a little rough in β, which can keep it from meeting that tolerance. */
const MOST_TRIALS = 24;

export function apertureSuccess(variances: readonly number[], aperture: number): number {
  return roundingRate(variances.map((variance) => variance / aperture ** 2)).success;
}

/**
 * Σ over z ≠ 0 of Πₖ P(|eₖ − wₖ| < β/2), with w = U⁻ᵀz, depth first.
 *
 * A weak model has far too many terms, and dropping the small ones would understate the risk. So branches lighter
 * than `grain` are pooled by level, and whichever fills the pool goes on with a grain's weight (systematic sampling).
 */
function sumFailures({ columns, d }: Factors, aperture: number, grain: number): { sum: number; terms: number } {
  const deviations = d.map((variance) => Math.min(Math.sqrt(variance), WIDEST_DEVIATION));
  const pools = d.map(() => grain / 2);
  const w = d.map(() => 0);
  let sum = 0;
  let terms = 0;

  const visit = (k: number, weight: number, wrong: boolean): void => {
    let center = 0;
    for (let j = 0; j < k; j++) center += columns[k][j] * w[j];
    for (let step = -1; step <= 1; step += 2) {
      for (let z = Math.floor(center) + Math.max(step, 0); ; z += step) {
        const distance = Math.abs(z - center);
        const tail = weight * normalTail((distance - aperture / 2) / deviations[k]);
        terms++;
        if (!(tail > NEGLIGIBLE_GRAINS * grain)) break;
        const share = tail - weight * normalTail((distance + aperture / 2) / deviations[k]);
        w[k] = z - center;
        follow(k, share, wrong || z !== 0);
      }
    }
  };
  const follow = (k: number, share: number, wrong: boolean): void => {
    if (k === d.length - 1) {
      if (wrong) sum += share;
    } else if (share >= grain || !wrong) {
      visit(k + 1, share, wrong);
    } else {
      pools[k] += share;
      if (pools[k] < grain) return;
      pools[k] -= grain;
      visit(k + 1, grain, wrong);
    }
  };
  visit(0, 1, false);

  // What narrowing an error adds to the success belongs to the failures.
  const narrowed = d.map((variance) => Math.min(variance, WIDEST_DEVIATION ** 2));
  return { sum: sum + (apertureSuccess(narrowed, aperture) - apertureSuccess(d, aperture)), terms };
}

/** The probability of accepting wrong integers. Where the sum cannot be resolved, it errs on the high side. */
export function apertureFailure(factors: Factors, aperture: number, budget: Budget, finest = FINEST_GRAIN): number {
  const ceiling = roundingRate(factors.d).failure;
  if (aperture === 1 || ceiling < finest) return ceiling;
  for (let grain = ceiling / REFINEMENT ** 2; ; grain /= REFINEMENT) {
    const { sum, terms } = sumFailures(factors, aperture, grain);
    if (sum >= RESOLVED_GRAINS * grain) return Math.min(sum, ceiling);
    if (terms > ENOUGH_TERMS || grain < finest || budget.expired()) {
      // Counted in grains the sum varies less than a Poisson count, whose upper limit this is.
      return Math.min(sum + 2 * Math.sqrt(sum * grain) + 3 * grain, ceiling);
    }
  }
}

/** The widest aperture whose failure rate is at most `limit`: false position on the logarithms, in Illinois form. */
export function apertureFor(factors: Factors, limit: number, budget: Budget): { aperture: number; failure: number } {
  const finest = Math.min(FINEST_GRAIN, limit / RESOLVED_GRAINS);
  const aim = limit * (1 - RATE_TOLERANCE / 2);
  const attempt = (aperture: number) => {
    const failure = apertureFailure(factors, aperture, budget, finest);
    return { aperture, failure, excess: Math.log(failure / aim) };
  };
  let wide = attempt(1);
  if (wide.failure <= limit) return wide;
  let narrow = attempt(0.5);
  while (narrow.failure > limit && narrow.aperture > limit) {
    wide = narrow;
    narrow = attempt(narrow.aperture / 2);
  }
  let lastMoved = 0;
  for (let trial = 0; trial < MOST_TRIALS && narrow.failure < limit * (1 - RATE_TOLERANCE); trial++) {
    if (budget.exhausted()) break;
    const share = narrow.excess / (narrow.excess - wide.excess) || 0.5;
    const next = attempt(narrow.aperture * (wide.aperture / narrow.aperture) ** share);
    const moved = next.failure > limit ? 1 : -1;
    if (moved === lastMoved) (moved > 0 ? narrow : wide).excess /= 2;
    if (moved > 0) wide = next;
    else narrow = next;
    lastMoved = moved;
  }
  return narrow;
}
