import { ASYMMETRY_LIMIT, Fault } from '../codes';
import { mark, release } from '../core/arena';
import { EPSILON, makeReals, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { Lanes } from '../core/vector';

/** A pivot below this share of its diagonal entry is rounding noise. */
const VANISHING_PIVOT: f64 = 4 * EPSILON;

/** Entries after the last, into which a loop may run on. */
const SPARE = 4;

/** Enough for the largest dimension. */
const POSITION_BITS = 13;

/** The power of two s for which s²·matrix has its diagonal centred on 1, far from overflow and underflow. */
export function symmetricScale(matrix: Vectors, size: i32): f64 {
  let least = 0x7ff;
  let greatest = 0;
  for (let i = 0; i < size; i++) {
    const exponent = <i32>(reinterpret<u64>(matrix[i][i]) >> 52) & 0x7ff;
    least = min(least, exponent);
    greatest = max(greatest, exponent);
  }
  // Exponents are biased by 1023. The cap keeps s² finite for a denormal matrix.
  return reinterpret<f64>((<u64>(1023 + min((2047 - least - greatest) >> 2, 500))) << 52);
}

/**
 * Copies the mean of a matrix and its transpose, with the check of symmetry that `factorSymmetric` makes.
 * It works in blocks of two by two, of which the last overlaps its neighbour if the size is odd. The size is at least 2.
 */
export function takeMean(mean: Vectors, matrix: Vectors, size: i32): Fault {
  const top = mark();
  const roots = makeReals(size);
  release(top);
  for (let i = 0; i < size; i++) roots[i] = sqrt(ASYMMETRY_LIMIT * matrix[i][i]);
  const half = f64x2.splat(0.5);
  let symmetric = i64x2.splat(-1);
  for (let row = 0; row < size; row += 2) {
    const i = min(row, size - 2);
    const upper = matrix[i];
    const lower = matrix[i + 1];
    const upperMean = mean[i];
    const lowerMean = mean[i + 1];
    const upperRoot = Lanes.both(roots.from(i));
    const lowerRoot = Lanes.both(roots.from(i + 1));
    let column = 0;
    do {
      const j = min(column, i);
      const left = v128.load(matrix[j].from(i).address);
      const right = v128.load(matrix.from(j).next.from(i).address);
      const a = v128.load(upper.from(j).address);
      const b = v128.load(lower.from(j).address);
      const mirrorOfA = v128.shuffle<f64>(left, right, 0, 2);
      const mirrorOfB = v128.shuffle<f64>(left, right, 1, 3);
      const limits = v128.load(roots.from(j).address);
      symmetric = v128.and(symmetric, Lanes.agree(a, mirrorOfA, f64x2.mul(upperRoot, limits)));
      symmetric = v128.and(symmetric, Lanes.agree(b, mirrorOfB, f64x2.mul(lowerRoot, limits)));
      const meanOfA = f64x2.mul(half, f64x2.add(a, mirrorOfA));
      const meanOfB = f64x2.mul(half, f64x2.add(b, mirrorOfB));
      v128.store(upperMean.from(j).address, meanOfA);
      v128.store(lowerMean.from(j).address, meanOfB);
      v128.store(mean[j].from(i).address, v128.shuffle<f64>(meanOfA, meanOfB, 0, 2));
      v128.store(mean.from(j).next.from(i).address, v128.shuffle<f64>(meanOfA, meanOfB, 1, 3));
      column += 2;
    } while (column <= row);
  }
  return i64x2.all_true(symmetric) ? Fault.None : Fault.BadEntry;
}

/**
 * Factors scale²·matrix = UᵀDU into `basis`, whose labels index the matrix. With `pivoting`, each step takes
 * the least remaining diagonal entry (Al Borno 2011, Algorithm 3.3.1; Xu 2012, Algorithm 2).
 *
 * Row k of U is found from the rows above it, so the matrix is only read, each entry once:
 * that one pass also takes the mean of the two halves, and checks them.
 */
export function factorSymmetric(basis: Basis, matrix: Vectors, scale: f64, pivoting: bool): Fault {
  const n = basis.size;
  const columns = basis.columns;
  const d = basis.d;
  const square = scale * scale;
  const top = mark();
  // By position: the root of each diagonal entry, what is left of the entry, and one row's products with those above.
  const roots = makeReals(4 * (n + SPARE));
  const left = roots.from(n + SPARE);
  const products = left.from(n + SPARE);
  const weighted = products.from(n + SPARE);
  const rowBytes = n > 1 ? matrix[1].address - matrix[0].address : 0;
  release(top);

  let pivot = 0;
  let smallest: f64 = Infinity;
  for (let k = 0; k < n; k++) {
    const label = Basis.labelOf(columns[k]);
    const entry = matrix[label][label];
    left[k] = square * entry;
    roots[k] = sqrt(entry);
    pivot = select<i32>(k, pivot, entry < smallest);
    smallest = entry < smallest ? entry : smallest;
  }
  // An odd row ends on a spare column, which passes every check and is never the pivot.
  roots[n] = Infinity;
  memory.fill(d.address, 0, (<usize>(n + 2)) << 3);

  for (let k = 0; ; k++) {
    if (pivoting) {
      columns.exchange(k, pivot);
      left.exchange(k, pivot);
      roots.exchange(k, pivot);
    }
    const column = columns[k];
    const label = Basis.labelOf(column);
    const row = matrix[label];
    d[k] = left[k];
    if (!(d[k] > VANISHING_PIVOT * square * row[label])) {
      basis.brokeAt = label;
      return Fault.Singular;
    }
    if (k === n - 1) {
      column[k] = 1;
      break;
    }
    Row.multiply(products.from(k + 1), weighted, columns.from(k), columns.from(n), d, (<usize>k) << 3);
    column[k] = 1;
    left[n] = f64.MAX_VALUE;

    const transposed = matrix[0].from(label).address;
    const half = f64x2.splat(0.5 * square);
    const reciprocal = f64x2.splat(1 / d[k]);
    const allowed = f64x2.splat(ASYMMETRY_LIMIT * roots[k]);
    let symmetric = i64x2.splat(-1);
    let least = f64x2.splat(f64.MAX_VALUE);
    let positions = i64x2(k + 1, k + 2);
    let j = k + 1;
    do {
      const a = columns[j];
      const b = columns.from(j).next;
      const upper = Lanes.gather(row.from(Basis.labelOf(a)), row.from(Basis.labelOf(b)));
      const lower = Lanes.gather(
        changetype<Reals>(transposed + Basis.labelOf(a) * rowBytes),
        changetype<Reals>(transposed + Basis.labelOf(b) * rowBytes),
      );
      const limit = f64x2.mul(allowed, v128.load(roots.from(j).address));
      symmetric = v128.and(symmetric, Lanes.agree(upper, lower, limit));
      const mean = Lanes.addProduct(f64x2.mul(half, upper), half, lower);
      const entry = f64x2.sub(mean, v128.load(products.from(j).address));
      const u = f64x2.mul(entry, reciprocal);
      const remaining = f64x2.sub(v128.load(left.from(j).address), f64x2.mul(u, entry));
      v128.store(left.from(j).address, remaining);
      v128.store64_lane(a.from(k).address, u, 0);
      v128.store64_lane(b.from(k).address, u, 1);
      // With its position in its lowest bits, the least entry names the next pivot without a branch.
      least = f64x2.pmin(least, v128.or(i64x2.shl(i64x2.shr_u(remaining, POSITION_BITS), POSITION_BITS), positions));
      positions = i64x2.add(positions, i64x2.splat(2));
      j += 2;
    } while (j < n);
    if (!i64x2.all_true(symmetric)) return Fault.BadEntry;
    columns[n][k] = 0;
    least = f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0));
    pivot = min(i32x4.extract_lane(least, 0) & ((1 << POSITION_BITS) - 1), n - 1);
  }
  basis.flops += (<i64>n * n * n) / 3;
  return Fault.None;
}

@unmanaged
abstract class Row {
  /**
   * The products, weighted by d, of the first column with each later one, over their first `bytes`.
   * The columns are still zero below that, so the loops may run on to a whole block of four by four.
   */
  @inline static multiply(
    products: Reals,
    weighted: Reals,
    columns: Vectors,
    end: Vectors,
    d: Reals,
    bytes: usize,
  ): void {
    const first = columns[0].address;
    let at: usize = 0;
    do {
      v128.store(weighted.address + at, f64x2.mul(v128.load(first + at), v128.load(d.address + at)));
      v128.store(weighted.address + at, f64x2.mul(v128.load(first + at, 16), v128.load(d.address + at, 16)), 16);
      at += 32;
    } while (at < bytes);

    let group = columns.from(1).address;
    let out = products.address;
    do {
      const a = load<usize>(group);
      const b = load<usize>(group, 4);
      const c = load<usize>(group, 8);
      const e = load<usize>(group, 12);
      let sumA = f64x2.splat(0);
      let sumB = sumA;
      let sumC = sumA;
      let sumE = sumA;
      at = 0;
      do {
        const low = v128.load(weighted.address + at);
        const high = v128.load(weighted.address + at, 16);
        sumA = f64x2.add(sumA, Lanes.dotOfFour(low, high, a + at));
        sumB = f64x2.add(sumB, Lanes.dotOfFour(low, high, b + at));
        sumC = f64x2.add(sumC, Lanes.dotOfFour(low, high, c + at));
        sumE = f64x2.add(sumE, Lanes.dotOfFour(low, high, e + at));
        at += 32;
      } while (at < bytes);
      v128.store(out, Lanes.sums(sumA, sumB));
      v128.store(out, Lanes.sums(sumC, sumE), 16);
      out += 32;
      group += 16;
    } while (group < end.address);
  }
}
