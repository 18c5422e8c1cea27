// Arrays that are bare addresses: no length, no bounds check, and uninitialised when made.
import { allocate } from './arena';

/** The spacing of doubles just above 1. */
export const EPSILON: f64 = f64.EPSILON;

/** From here on, doubles skip integers. */
export const EXACT_INTEGERS: f64 = 9007199254740992;

@unmanaged
export class Run<T> {
  [key: number]: T;

  /** Has room for two entries beyond `length`, so that a vector loop may finish its last pair. */
  @inline static make<T>(length: i32): Run<T> {
    return changetype<Run<T>>(inline.always(allocate(<u64>(length + 2) * sizeof<T>())));
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  /** The same array, starting at `index`. */
  @inline from(index: i32): Run<T> {
    return changetype<Run<T>>(this.address + <usize>index * sizeof<T>());
  }

  /** Entry 1, at no cost in address arithmetic once entry 0 has been read. */
  @inline get next(): T {
    return load<T>(this.address, sizeof<T>());
  }

  @inline @operator('[]') read(index: i32): T {
    return load<T>(this.address + <usize>index * sizeof<T>());
  }

  @inline @operator('[]=') write(index: i32, value: T): void {
    store<T>(this.address + <usize>index * sizeof<T>(), value);
  }

  @inline exchange(i: i32, j: i32): void {
    const held = this[i];
    this[i] = this[j];
    this[j] = held;
  }
}

export type Reals = Run<f64>;
export type Integers = Run<i32>;

/** Two real vectors side by side, one in each lane. */
export type Pairs = Run<v128>;

/** A matrix as a table of addresses, so that exchanging two of its vectors moves no data. */
export type Vectors = Run<Run<f64>>;

export function makeReals(length: i32): Reals {
  return Run.make<f64>(length);
}

export function makeIntegers(length: i32): Integers {
  return Run.make<i32>(length);
}

export function makePairs(length: i32): Pairs {
  return Run.make<v128>(length);
}

/** Sees `data` as `count` vectors that start `stride` entries apart. */
export function viewVectors(data: Reals, count: i32, stride: i32): Vectors {
  const vectors = Run.make<Reals>(count);
  const step = i32x4.splat(32 * stride);
  let addresses = i32x4.add(i32x4.splat(<i32>data.address), i32x4.mul(i32x4(0, 8, 16, 24), i32x4.splat(stride)));
  // Four at a time: an allocation is a whole number of such groups.
  for (let i = 0; i < count; i += 4, addresses = i32x4.add(addresses, step))
    v128.store(vectors.from(i).address, addresses);
  return vectors;
}

export function makeVectors(count: i32, length: i32): Vectors {
  const stride = (length + 3) & ~1;
  return viewVectors(changetype<Reals>(allocate((<u64>count * stride) << 3)), count, stride);
}
