// The rates of integer aperture bootstrapping (Teunissen 2005).
import type { Factors } from '../engine/reduction.js';
import type { Budget } from '../solve/budget.js';
import { normalTail, roundingRate } from './distributions.js';

/** The most branches of the sum that are followed at once. Where there are more, the result is good to a few percent. */
const BRANCHES = 2000;

/** Terms below this are dropped, unless the failure rate asked for is so small that they could count. */
const NEGLIGIBLE_TERM = 1e-16;

/** So are terms below this share of the last level's grain, or of the failure rate asked for. */
const NEGLIGIBLE_SHARE = 1e-6;

/** An error of this variance or more is uniform modulo 1, to eight digits. */
const UNIFORM_VARIANCE = 1;

/** Without decorrelation, precise positions can follow such an error. It is narrowed to this, which keeps it uniform. */
const WIDEST_VARIANCE = 64;

/** The aperture is found when the failure rate falls short of its limit by less than this share. */
const RATE_TOLERANCE = 0.01;

/** The sum is a little rough in β, which can keep it from meeting that tolerance. */
const MOST_TRIALS = 12;

export function apertureSuccess(variances: readonly number[], aperture: number): number {
  return roundingRate(variances.map((variance) => variance / aperture ** 2)).success;
}

/** An integer vector z, as far as it has been chosen. */
interface Branch {
  /** The last entry of w = U⁻ᵀz. The others are its ancestors'. */
  readonly w: number;
  readonly parent: Branch | undefined;
  /** Whether z is not zero. */
  readonly wrong: boolean;
  /** The probability that bootstrapping has chosen z and accepted it so far. */
  weight: number;
}

/** Adds to `children` each integer that may follow `parent` at the position of this column of U. */
function extend(
  parent: Branch,
  column: readonly number[],
  deviation: number,
  aperture: number,
  least: number,
  children: Branch[],
): void {
  let center = 0;
  for (let j = column.length - 2, branch = parent; j >= 0; j--, branch = branch.parent as Branch) {
    center += column[j] * branch.w;
  }
  for (let step = -1; step <= 1; step += 2) {
    for (let z = Math.floor(center) + Math.max(step, 0); ; z += step) {
      const distance = Math.abs(z - center);
      const tail = parent.weight * normalTail((distance - aperture / 2) / deviation);
      if (!(tail > least)) break;
      const weight = tail - parent.weight * normalTail((distance + aperture / 2) / deviation);
      children.push({ w: z - center, parent, wrong: parent.wrong || z !== 0, weight });
    }
  }
}

/** The least weight at which the heavier branches, and one for each such weight of the lighter, are few enough. */
function grainFor(branches: readonly Branch[]): number {
  if (branches.length <= BRANCHES) return 0;
  for (let grain = Infinity, counted = -1; ; ) {
    let heavy = 0;
    let lightWeight = 0;
    for (const { weight } of branches) {
      if (weight > grain) heavy++;
      else lightWeight += weight;
    }
    if (heavy <= counted || heavy >= BRANCHES) return grain;
    counted = heavy;
    grain = lightWeight / (BRANCHES - heavy);
  }
}

/**
 * Dropping the light branches would understate the risk, since a weak model has so many. They are pooled instead,
 * and whichever fills the pool goes on with the weight of a whole grain, which leaves the sum unbiased.
 */
function thin(branches: readonly Branch[], grain: number): Branch[] {
  let pool = grain / 2;
  return branches.filter((branch) => {
    if (branch.weight >= grain || !branch.wrong) return true;
    pool += branch.weight;
    if (pool < grain) return false;
    pool -= grain;
    branch.weight = grain;
    return true;
  });
}

/** The probability of accepting wrong integers: Σ over z ≠ 0 of Πₖ P(|eₖ − wₖ| < β/2), a level at a time. */
export function apertureFailure(
  { columns, d }: Factors,
  aperture: number,
  budget: Budget,
  least = NEGLIGIBLE_TERM,
): number {
  // The widest aperture accepts whatever bootstrapping gives.
  const ceiling = roundingRate(d).failure;
  if (aperture === 1 || ceiling < least) return ceiling;

  const levels = d.findLastIndex((variance) => variance < UNIFORM_VARIANCE) + 1;
  const variances = d.slice(0, levels).map((variance) => Math.min(variance, WIDEST_VARIANCE));
  let branches: Branch[] = [{ w: 0, parent: undefined, wrong: false, weight: 1 }];
  for (let k = 0, grain = 0; k < levels; k++) {
    if (budget.expired()) return ceiling;
    const children: Branch[] = [];
    for (const branch of branches) {
      const leastChild = Math.max(least, NEGLIGIBLE_SHARE * grain);
      extend(branch, columns[k], Math.sqrt(variances[k]), aperture, leastChild, children);
    }
    grain = grainFor(children);
    branches = thin(children, grain);
  }

  // Each uniform error at the end is accepted with probability β, whatever came before it.
  const lastAccepted = aperture ** (d.length - levels);
  const wrong = branches.reduce((sum, branch) => (branch.wrong ? sum + branch.weight : sum), 0);
  // The branch of zeros is wrong too, wherever it stands for more than the true success.
  const widened = apertureSuccess(variances, aperture) * lastAccepted - apertureSuccess(d, aperture);
  return Math.min(wrong * lastAccepted + Math.max(widened, 0), ceiling);
}

/** The widest aperture whose failure rate is at most `limit`: false position on the logarithms, in Illinois form. */
export function apertureFor(factors: Factors, limit: number, budget: Budget): { aperture: number; failure: number } {
  const least = Math.min(NEGLIGIBLE_TERM, NEGLIGIBLE_SHARE * limit);
  const aim = limit * (1 - RATE_TOLERANCE / 2);
  const attempt = (aperture: number) => {
    const failure = apertureFailure(factors, aperture, budget, least);
    return { aperture, failure, excess: Math.log(failure / aim) };
  };
  let wide = attempt(1);
  if (wide.failure <= limit) return wide;
  let narrow = attempt(0.5);
  while (narrow.failure > limit && narrow.aperture > limit && !budget.exhausted()) {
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
