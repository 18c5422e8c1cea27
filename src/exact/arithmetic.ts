// Fixed-point arithmetic on BigInt, wide enough that sums of triple products of the input are exact,
// and that a quotient is right to far more digits than any condition number that doubles can state will eat.
import type { Clock } from '../engine/kernel.js';
import { IntlsqError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** Bits kept beyond those that the input's own range calls for. */
const GUARD_BITS = 320;

/** What is smaller than its neighbours by this many bits is the residue of a division, and means zero. */
export const RESIDUE_BITS = 200n;

/** Operations between two looks at the clock. */
const CHECK_INTERVAL = 20_000;

/** Thrown through the exact code when the caller's time is up. */
export class OutOfTime extends Error {}

const bits = new DataView(new ArrayBuffer(8));

/** x = mantissa · 2^exponent, exactly. */
function split(x: number): { mantissa: bigint; exponent: number } {
  bits.setFloat64(0, Math.abs(x));
  const word = bits.getBigUint64(0);
  const biased = Number(word >> 52n);
  const magnitude = BigInt.asUintN(52, word) | (biased > 0 ? 1n << 52n : 0n);
  return { mantissa: x < 0 ? -magnitude : magnitude, exponent: Math.max(biased, 1) - 1075 };
}

export function magnitude(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** The number of bits in x, rounded up to a multiple of four. */
export function bitLength(x: bigint): number {
  return 4 * magnitude(x).toString(16).length;
}

/** x / 2^shift as a double. */
export function toDouble(x: bigint, shift: number): number {
  // Sixty-four bits and a sticky one round as the whole would.
  const dropped = Math.max(bitLength(x) - 68, 0);
  const head = x >> BigInt(dropped);
  const rounded = Number(head << BigInt(dropped) === x ? head : head | 1n);
  // In two halves, since either alone may be out of range where the product is not.
  const half = (dropped - shift) >> 1;
  return x === 0n ? 0 : rounded * 2 ** half * 2 ** (dropped - shift - half) + 0;
}

export function compare(a: bigint, b: bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A number x is held as the integer x · 2^point. */
export class Arithmetic {
  readonly point: number;
  readonly shift: bigint;
  readonly one: bigint;
  private readonly clock: Clock;
  private operations = 0;
  private nextCheck = CHECK_INTERVAL;

  /** `widest` bounds |log₂| of every nonzero input. */
  constructor(widest: number, clock: Clock) {
    this.point = 3 * (Math.ceil(widest) + 53) + GUARD_BITS;
    this.shift = BigInt(this.point);
    this.one = 1n << this.shift;
    this.clock = clock;
  }

  from(x: number): bigint {
    if (x === 0) return 0n;
    const { mantissa, exponent } = split(x);
    return mantissa << BigInt(exponent + this.point);
  }

  toNumber(x: bigint): number {
    return toDouble(x, this.point);
  }

  times(a: bigint, b: bigint): bigint {
    return (a * b) >> this.shift;
  }

  over(a: bigint, b: bigint): bigint {
    return a === 0n ? 0n : (a << this.shift) / b;
  }

  /** The nearest integer, as a plain BigInt. */
  round(x: bigint): bigint {
    return (x + (this.one >> 1n)) >> this.shift;
  }

  /** Accounts for `count` multiplications, and enforces the limits. */
  spend(count: number): void {
    // Multiplication is quadratic in the width; 500 bits is the usual one.
    this.operations += count * Math.max(1, (this.point / 500) ** 2);
    if (this.operations < this.nextCheck) return;
    this.nextCheck = this.operations + CHECK_INTERVAL;
    if (this.clock.expired()) throw new OutOfTime();
    if (this.operations > LIMITS.exactOperations) {
      const cause = 'doubles cannot settle this problem, and it is too large to settle in exact arithmetic';
      throw new IntlsqError('PRECISION', `${cause}; ask for fewer candidates, or remove ties and near dependence`);
    }
  }
}
