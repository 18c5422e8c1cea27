// The vector loops under everything else.
import { Reals, Vectors } from './arrays';

/** Small enough to inline into the loops that use them. */
@unmanaged
export abstract class Lanes {
  @inline static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline static larger(pair: v128): f64 {
    return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }

  /** `copysign` for a positive magnitude. V8's own takes a slow way round, through the integer registers. */
  @inline static withSign(magnitude: f64, sign: f64): f64 {
    const signs = f64x2.splat(sign);
    return f64x2.extract_lane(v128.or(f64x2.splat(magnitude), v128.xor(signs, f64x2.abs(signs))), 0);
  }

  /** (a[0], a[0]) */
  @inline static both(a: Reals): v128 {
    return v128.load64_splat(a.address);
  }

  /** (a[0], b[0]) */
  @inline static gather(a: Reals, b: Reals): v128 {
    return v128.load64_lane(b.address, v128.load64_zero(a.address), 1);
  }

  /** All ones where |a − b| ≤ limit. */
  @inline static agree(a: v128, b: v128, limit: v128): v128 {
    return f64x2.le(f64x2.abs(f64x2.sub(a, b)), limit);
  }

  /** a + b·c */
  @inline static addProduct(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(a, f64x2.mul(b, c));
  }

  /** target −= multiplier · source, four entries at a time, until the entry at byte `last` is done. */
  @inline static subtractGroups(target: usize, source: usize, multiplier: v128, last: usize): void {
    let at: usize = 0;
    do {
      const to = target + at;
      const from = source + at;
      v128.store(to, f64x2.sub(v128.load(to), f64x2.mul(multiplier, v128.load(from))));
      v128.store(to, f64x2.sub(v128.load(to, 16), f64x2.mul(multiplier, v128.load(from, 16))), 16);
      at += 32;
    } while (at <= last);
  }

  /** The products of four numbers with the four at an address, summed down to two. */
  @inline static dotOfFour(low: v128, high: v128, at: usize): v128 {
    return Lanes.addProduct(f64x2.mul(low, v128.load(at)), high, v128.load(at, 16));
  }

  /** (a₀ + a₁, b₀ + b₁) */
  @inline static sums(a: v128, b: v128): v128 {
    return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  }
}

export function fill(x: Reals, value: f64, length: i32): void {
  for (let i = 0; i < length; i++) x[i] = value;
}

export function copy(target: Reals, source: Reals, length: i32): void {
  for (let i = 0; i < length; i++) target[i] = source[i];
}

export function multiply(x: Reals, factor: f64, length: i32): void {
  for (let i = 0; i < length; i++) x[i] *= factor;
}

/** NaN if any entry is. */
export function largestMagnitude(x: Reals, length: i32): f64 {
  let largest: f64 = 0;
  for (let i = 0; i < length; i++) largest = max(largest, abs(x[i]));
  return largest;
}

/** target += factor · source */
export function addScaled(target: Reals, factor: f64, source: Reals, length: i32): void {
  const factors = f64x2.splat(factor);
  const end = (<usize>(length & ~1)) << 3;
  for (let at: usize = 0; at < end; at += 16) {
    const sum = Lanes.addProduct(v128.load(target.address + at), factors, v128.load(source.address + at));
    v128.store(target.address + at, sum);
  }
  if (length & 1) target[length - 1] += factor * source[length - 1];
}

export function dot(x: Reals, y: Reals, length: i32): f64 {
  let sums = f64x2.splat(0);
  const end = (<usize>(length & ~1)) << 3;
  for (let at: usize = 0; at < end; at += 16) {
    sums = Lanes.addProduct(sums, v128.load(x.address + at), v128.load(y.address + at));
  }
  return length & 1 ? Lanes.sum(sums) + x[length - 1] * y[length - 1] : Lanes.sum(sums);
}

/**
 * products[j] = x · (vectors[j] from `start` on), for j < count.
 * Four at a time: x is loaded once for the four, and their additions overlap.
 */
export function dots(products: Reals, x: Reals, vectors: Vectors, count: i32, start: i32, length: i32): void {
  const end = (<usize>(length & ~1)) << 3;
  const last = count - 1;
  for (let j = 0; j < count; j += 4) {
    // A short last group repeats its final vector.
    const a = vectors[j].from(start).address;
    const b = vectors[min(j + 1, last)].from(start).address;
    const c = vectors[min(j + 2, last)].from(start).address;
    const d = vectors[min(j + 3, last)].from(start).address;
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    if (length & 1) {
      const odd = v128.load64_zero(x.address + end);
      sumA = f64x2.mul(odd, v128.load64_zero(a + end));
      sumB = f64x2.mul(odd, v128.load64_zero(b + end));
      sumC = f64x2.mul(odd, v128.load64_zero(c + end));
      sumD = f64x2.mul(odd, v128.load64_zero(d + end));
    }
    let at: usize = 0;
    if (length & 2) {
      const pair = v128.load(x.address);
      sumA = Lanes.addProduct(sumA, pair, v128.load(a));
      sumB = Lanes.addProduct(sumB, pair, v128.load(b));
      sumC = Lanes.addProduct(sumC, pair, v128.load(c));
      sumD = Lanes.addProduct(sumD, pair, v128.load(d));
      at = 16;
    }
    for (; at < end; at += 32) {
      const low = v128.load(x.address + at);
      const high = v128.load(x.address + at, 16);
      sumA = f64x2.add(sumA, Lanes.dotOfFour(low, high, a + at));
      sumB = f64x2.add(sumB, Lanes.dotOfFour(low, high, b + at));
      sumC = f64x2.add(sumC, Lanes.dotOfFour(low, high, c + at));
      sumD = f64x2.add(sumD, Lanes.dotOfFour(low, high, d + at));
    }
    v128.store(products.from(j).address, Lanes.sums(sumA, sumB));
    if (j + 2 < count) v128.store(products.from(j + 2).address, Lanes.sums(sumC, sumD));
  }
}

/** (xᵀ·matrix·x, yᵀ·matrix·y), in one pass over the matrix. Sets the entries that follow x and y to zero. */
export function quadraticForms(matrix: Vectors, x: Reals, y: Reals, size: i32): v128 {
  const end = (<usize>(size & ~1)) << 3;
  let ofX = f64x2.splat(0);
  let ofY = ofX;
  x[size] = 0;
  y[size] = 0;
  for (let i = 0; i < size; i += 2) {
    const upper = matrix[i].address;
    const lower = matrix[min(i + 1, size - 1)].address;
    let upperX = f64x2.splat(0);
    let upperY = upperX;
    let lowerX = upperX;
    let lowerY = upperX;
    if (size & 1) {
      upperX = f64x2.mul(v128.load64_zero(upper + end), v128.load(x.address + end));
      upperY = f64x2.mul(v128.load64_zero(upper + end), v128.load(y.address + end));
      lowerX = f64x2.mul(v128.load64_zero(lower + end), v128.load(x.address + end));
      lowerY = f64x2.mul(v128.load64_zero(lower + end), v128.load(y.address + end));
    }
    for (let at: usize = 0; at < end; at += 16) {
      const above = v128.load(upper + at);
      const below = v128.load(lower + at);
      const pairOfX = v128.load(x.address + at);
      const pairOfY = v128.load(y.address + at);
      upperX = Lanes.addProduct(upperX, above, pairOfX);
      upperY = Lanes.addProduct(upperY, above, pairOfY);
      lowerX = Lanes.addProduct(lowerX, below, pairOfX);
      lowerY = Lanes.addProduct(lowerY, below, pairOfY);
    }
    ofX = Lanes.addProduct(ofX, v128.load(x.from(i).address), Lanes.sums(upperX, lowerX));
    ofY = Lanes.addProduct(ofY, v128.load(y.from(i).address), Lanes.sums(upperY, lowerY));
  }
  return Lanes.sums(ofX, ofY);
}

/** In place, in blocks of two by two. An odd size takes one more vector. */
export function transpose(matrix: Vectors, size: i32): void {
  for (let i = 0; i < size; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      const a = matrix[i].from(j).address;
      const b = matrix[i + 1].from(j).address;
      const c = matrix[j].from(i).address;
      const d = matrix[j + 1].from(i).address;
      const first = v128.load(a);
      const second = v128.load(b);
      const third = v128.load(c);
      const fourth = v128.load(d);
      v128.store(c, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(d, v128.shuffle<f64>(first, second, 1, 3));
      v128.store(a, v128.shuffle<f64>(third, fourth, 0, 2));
      v128.store(b, v128.shuffle<f64>(third, fourth, 1, 3));
    }
  }
}

/** The power of two that brings `magnitude` close to 1. Multiplying by it is exact. */
export function balancingPower(magnitude: f64): f64 {
  const exponent = <i64>(reinterpret<u64>(magnitude) >> 52);
  return reinterpret<f64>(max<i64>(2046 - exponent, 1) << 52);
}
