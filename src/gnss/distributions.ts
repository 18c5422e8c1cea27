// The chi-square and normal distributions, each tail to full relative accuracy. Both are incomplete gamma functions.

/** A probability and its complement, so that neither is found by subtraction from 1 where it is small. */
export interface Rate {
  readonly success: number;
  readonly failure: number;
}

const LOG_ROOT_PI = Math.log(Math.PI) / 2;

/** ln Γ(a), for a positive multiple of 1/2. */
export function logGamma(a: number): number {
  let sum = Number.isInteger(a) ? 0 : LOG_ROOT_PI;
  for (let factor = a - 1; factor > 0; factor--) sum += Math.log(factor);
  return sum;
}

/** γ(a, x)·eˣ/xᵃ, by its series (Abramowitz and Stegun 6.5.29). */
function lowerSeries(a: number, x: number): number {
  let term = 1 / a;
  let sum = term;
  for (let k = 1; term > sum * Number.EPSILON; k++) {
    term *= x / (a + k);
    sum += term;
  }
  return sum;
}

/** Γ(a, x)·eˣ/xᵃ, by Legendre's continued fraction, summed as the differences of its convergents. */
function upperFraction(a: number, x: number): number {
  let quotient = 1 / (x + 1 - a);
  let term = quotient;
  let sum = term;
  for (let k = 1; Math.abs(term) > sum * Number.EPSILON; k++) {
    const carried = k * (k - a) * quotient;
    quotient = 1 / (x + 2 * k + 1 - a - carried);
    term *= carried * quotient;
    sum += term;
  }
  return sum;
}

/** The probability that a chi-square variable is at most `value`. */
export function chiSquare(value: number, degrees: number): Rate {
  if (value === Infinity) return { success: 1, failure: 0 };
  const a = degrees / 2;
  const x = value / 2;
  const factor = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 2) {
    const success = factor * lowerSeries(a, x);
    return { success, failure: 1 - success };
  }
  const failure = factor * upperFraction(a, x);
  return { success: 1 - failure, failure };
}

/** The value that a chi-square variable passes with probability `tail`. */
export function chiSquareLimit(tail: number, degrees: number): number {
  let low = 0;
  let high = degrees;
  while (chiSquare(high, degrees).failure > tail) high *= 2;
  for (let middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (chiSquare(middle, degrees).failure > tail) low = middle;
    else high = middle;
  }
  return high;
}

/** Knots to a unit of x. Between them a cubic gives the logarithm of the tail to nine digits. */
const KNOTS = 64;

/** The tail is below 1e-280 from here on. */
const LAST_KNOT = 36 * KNOTS;

/** ln of the tail at each knot, found when first needed. */
let logTails: Float64Array | undefined;

/** The probability that a standard normal variable passes x. Interpolated, for sums with a great many terms. */
export function normalTail(x: number): number {
  if (x < 0) return 1 - normalTail(-x);
  const knot = Math.floor(x * KNOTS);
  if (!(knot < LAST_KNOT - 3)) return 0;
  logTails ??= new Float64Array(LAST_KNOT).map((_, i) => Math.log(chiSquare((i / KNOTS) ** 2, 1).failure / 2));
  // Newton's forward differences.
  const t = x * KNOTS - knot;
  const first = logTails[knot + 1] - logTails[knot];
  const second = logTails[knot + 2] - logTails[knot + 1] - first;
  const third = logTails[knot + 3] - logTails[knot] - 3 * (first + second);
  return Math.exp(logTails[knot] + t * (first + ((t - 1) / 2) * (second + ((t - 2) / 3) * third)));
}

/** ln g(variance), where g is the probability that a normal error lies within ±1/2. */
export function logRoundingRate(variance: number): number {
  const { success, failure } = chiSquare(0.25 / variance, 1);
  return failure < 0.5 ? Math.log1p(-failure) : Math.log(success);
}

export function rateFromLog(logSuccess: number): Rate {
  return { success: Math.exp(logSuccess), failure: 0 - Math.expm1(logSuccess) };
}

/** Π g(vᵢ): the probability that independent errors of these variances all round to zero. */
export function roundingRate(variances: readonly number[]): Rate {
  let sum = 0;
  for (const variance of variances) sum += logRoundingRate(variance);
  return rateFromLog(sum);
}

/** The normal quantile of a two-sided 95% interval. */
export const CONFIDENCE_QUANTILE = 1.959963984540054;

/** Wilson's (1927) score interval, which stays useful at a count of zero. */
export function wilsonInterval(count: number, samples: number): [low: number, high: number] {
  if (samples === 0) return [0, 1];
  const square = CONFIDENCE_QUANTILE ** 2;
  const center = (count + square / 2) / (samples + square);
  const reach =
    (CONFIDENCE_QUANTILE * Math.sqrt((count * (samples - count)) / samples + square / 4)) / (samples + square);
  return [count === 0 ? 0 : center - reach, count === samples ? 1 : center + reach];
}
