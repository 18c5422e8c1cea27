import { transpose } from './arrays.js';

// A second solver in exact rational arithmetic, which shares nothing with the product: textbook LLL, then enumeration.
const gcd = (a, b) => {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y) [x, y] = [y, x % y];
  return x;
};
const ratio = (n, d = 1n) => {
  const divisor = gcd(n, d) * (d < 0n ? -1n : 1n);
  return [n / divisor, d / divisor];
};
const add = ([a, b], [c, d]) => ratio(a * d + c * b, b * d);
const sub = (x, [c, d]) => add(x, [-c, d]);
const mul = ([a, b], [c, d]) => ratio(a * c, b * d);
const div = ([a, b], [c, d]) => ratio(a * d, b * c);
const compare = ([a, b], [c, d]) => (a * d < c * b ? -1 : a * d > c * b ? 1 : 0);
const round = ([a, b]) => {
  const twice = 2n * a + b;
  return twice / (2n * b) - (twice % (2n * b) < 0n ? 1n : 0n);
};
const [ZERO, ONE] = [ratio(0n), ratio(1n)];
const dot = (a, b) => a.reduce((sum, entry, i) => add(sum, mul(entry, b[i])), ZERO);
function exact(x) {
  let [scaled, denominator] = [x, 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 2, denominator * 2n];
  return ratio(BigInt(scaled), denominator);
}

function toNumber([a, b]) {
  const shift = 80 - a.toString(2).length + b.toString(2).length;
  return Number(shift > 0 ? (a << BigInt(shift)) / b : a / (b << BigInt(-shift))) * 2 ** -shift;
}

function invert(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? ONE : ZERO))]);
  for (const k of rows.keys()) {
    if (compare(rows[k][k], ZERO) <= 0) return undefined;
    const unit = rows[k].map((entry) => div(entry, rows[k][k]));
    for (const i of rows.keys())
      rows[i] = i === k ? unit : rows[i].map((entry, j) => sub(entry, mul(rows[i][k], unit[j])));
  }
  return rows.map((row) => row.slice(matrix.length));
}

/** The Gram matrix of the columns of the design, followed by the target. Undefined if the weight is not definite. */
function augmentedGram({ float, covariance, weight, design, observations }) {
  const target = (float ?? observations).map(exact);
  const unit = target.map((_, i) => target.map((_, j) => (i === j ? ONE : ZERO)));
  const given = (covariance ?? weight)?.map((row) => row.map(exact));
  const metric = covariance ? invert(given) : (given ?? unit);
  if (!metric) return undefined;
  const columns = [...(design ? transpose(design).map((column) => column.map(exact)) : unit), target];
  const images = columns.map((column) => metric.map((row) => dot(row, column)));
  return columns.map((column) => images.map((image) => dot(column, image)));
}

/** Gram-Schmidt coefficients `mu` and squared lengths `d`, the target being the last vector. */
function orthogonalise(gram) {
  const mu = gram.map(() => []);
  const d = [];
  gram.forEach((row, k) => {
    for (let j = 0; j <= k; j++) {
      let entry = row[j];
      for (let i = 0; i < j; i++) entry = sub(entry, mul(mul(mu[j][i], mu[k][i]), d[i]));
      if (j === k) d[k] = entry;
      else mu[k][j] = compare(d[j], ZERO) > 0 ? div(entry, d[j]) : ZERO;
    }
  });
  return { mu, d };
}

/** Reduces the first n vectors in place, and returns them in terms of the original ones. */
function lll({ mu, d }, n) {
  const vectors = Array.from({ length: n }, (_, j) => Array.from({ length: n }, (_, i) => (i === j ? 1n : 0n)));
  for (let k = 1; k < n; ) {
    for (let j = k - 1; j >= 0; j--) {
      const q = round(mu[k][j]);
      for (let i = 0; i <= j && q !== 0n; i++) mu[k][i] = sub(mu[k][i], mul([q, 1n], i === j ? ONE : mu[j][i]));
      vectors[k] = vectors[k].map((entry, i) => entry - q * vectors[j][i]);
    }
    const m = mu[k][k - 1];
    const shorter = add(d[k], mul(mul(m, m), d[k - 1]));
    if (compare(shorter, mul([3n, 4n], d[k - 1])) >= 0) {
      k++;
      continue;
    }
    const next = div(mul(m, d[k - 1]), shorter);
    [d[k - 1], d[k]] = [shorter, div(mul(d[k - 1], d[k]), shorter)];
    [mu[k - 1], mu[k]] = [mu[k].slice(0, k - 1), [...mu[k - 1], next]];
    [vectors[k - 1], vectors[k]] = [vectors[k], vectors[k - 1]];
    for (const row of mu.slice(k + 1)) {
      const last = row[k];
      row[k] = sub(row[k - 1], mul(m, last));
      row[k - 1] = add(last, mul(next, row[k]));
    }
    k = Math.max(k - 1, 1);
  }
  return vectors;
}

/**
 * The best `count` points, and `isAsGood(x, rank)`, which says whether x ties exactly with the point of that rank.
 * Undefined if the problem is not positive definite.
 */
export function solveExactly(problem, count) {
  const gram = augmentedGram(problem);
  if (!gram) return undefined;
  const n = gram.length - 1;
  const { mu, d } = orthogonalise(gram);
  if (d.slice(0, n).some((length) => compare(length, ZERO) <= 0)) return undefined;
  const vectors = lll({ mu, d }, n);

  let best = [];
  const z = [];
  const descend = (k, above) => {
    if (k < 0) {
      const x = transpose(vectors).map((row) => row.reduce((sum, entry, j) => sum + entry * z[j], 0n));
      best = [...best, { x, value: above }].sort((a, b) => compare(a.value, b.value)).slice(0, count);
      return;
    }
    let center = mu[n][k];
    for (let j = k + 1; j < n; j++) center = sub(center, mul(mu[j][k], [z[j], 1n]));
    const nearest = round(center);
    const side = compare(center, [nearest, 1n]) < 0 ? -1n : 1n;
    for (let i = 0n; ; i++) {
      z[k] = nearest + side * (i % 2n ? (i + 1n) / 2n : -i / 2n);
      const error = sub(center, [z[k], 1n]);
      const value = add(above, mul(d[k], mul(error, error)));
      if (best.length === count && compare(value, best[count - 1].value) >= 0) return;
      descend(k - 1, value);
    }
  };
  descend(n - 1, d[n]);

  const valueAt = (x) => {
    const extended = [...x.map(exact), [-1n, 1n]];
    return dot(
      extended,
      gram.map((row) => dot(row, extended)),
    );
  };
  return {
    norms: best.map(({ value }) => toNumber(value)),
    isAsGood: (x, rank) => compare(valueAt(x), best[rank].value) === 0,
  };
}
