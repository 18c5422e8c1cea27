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

/** The probability that a standard normal variable passes x. */
export function normalTail(x: number): number {
  const half = chiSquare(x * x, 1).failure / 2;
  return x > 0 ? half : 1 - half;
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
