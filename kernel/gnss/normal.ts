// Normal deviates that depend only on a key and the number of the draw, so that draws can be made in any order.
// biome-ignore-all lint/correctness/noPrecisionLoss: the constants are 64-bit integers here, not doubles.
import { Reals } from '../core/arrays';

/** SplitMix64 (Steele, Lea and Flood 2014): a counter with this step, scrambled by `mix`. */
const GOLDEN_STEP: u64 = 0x9e3779b97f4a7c15;

export function mix(counter: u64): u64 {
  let bits = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/**
 * ln x for a positive normal x, to 12 digits, without the kilobytes of tables behind `Math.log`.
 * With x = 2ᵏ·m and m within √2 of 1, ln m = 2·artanh((m − 1)/(m + 1)), whose series is short.
 */
function logarithm(x: f64): f64 {
  const exponent = (reinterpret<i64>(x) - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const mantissa = reinterpret<f64>(reinterpret<i64>(x) - (exponent << 52));
  const t = (mantissa - 1) / (mantissa + 1);
  const s = t * t;
  const series = 1 + s * (1.0 / 3 + s * (0.2 + s * (1.0 / 7 + s * (1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13))))));
  return <f64>exponent * Math.LN2 + 2 * t * series;
}

/** Marsaglia's polar method. Writes a whole number of pairs. */
export function fillNormal(deviates: Reals, length: i32, key: u64, draw: u64): void {
  let counter = mix(key + draw * GOLDEN_STEP);
  for (let i = 0; i < length; ) {
    counter += GOLDEN_STEP;
    const bits = mix(counter);
    // The half step centres the grid on zero, and keeps the point off the origin.
    const x = (<f64>(<i32>bits) + 0.5) / 2147483648;
    const y = (<f64>(<i32>(bits >> 32)) + 0.5) / 2147483648;
    const square = x * x + y * y;
    if (square >= 1) continue;
    const stretch = sqrt((-2 * logarithm(square)) / square);
    deviates[i++] = x * stretch;
    deviates[i++] = y * stretch;
  }
}
