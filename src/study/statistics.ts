// Estimates with 95% confidence intervals, and distributions as rows to plot.
import { dot, sum } from '../arrays.js';
import { CONFIDENCE_QUANTILE, wilsonInterval } from '../gnss/distributions.js';
import { times } from './generators/matrices.js';

/** An interval is NaN where there is none: for an extreme, or for too few samples. */
export type Estimate = { ours: number; low: number; high: number };

/** Student's, by the series of Fisher and Cornish (Abramowitz and Stegun 26.7.5): within 1% from 3 degrees of freedom. */
function studentPoint(freedom: number): number {
  if (freedom < 3) return [Number.NaN, 12.706, 4.303][freedom];
  return CONFIDENCE_QUANTILE + 2.372272 / freedom + 2.822499 / freedom ** 2 + 2.55585 / freedom ** 3;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function count<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return sum(items.map((item) => Number(test(item))));
}

export function greatest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

export function least(values: readonly number[]): number {
  return values.reduce((fewest, value) => Math.min(fewest, value), Infinity);
}

/** The value at this share of the way through the sorted values, interpolated. */
function quantiles(values: readonly number[], shares: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below === above ? below : below + (place % 1) * (above - below);
  });
}

export function median(values: readonly number[]): number {
  return quantiles(values, [0.5])[0];
}

export function withoutInterval(ours: number): Estimate {
  return { ours, low: Number.NaN, high: Number.NaN };
}

/** `change` must be increasing or decreasing. */
export function mapEstimate({ ours, low, high }: Estimate, change: (value: number) => number): Estimate {
  const ends = [change(low), change(high)];
  return { ours: change(ours), low: Math.min(...ends), high: Math.max(...ends) };
}

/** The percentage of items that pass, with Wilson's (1927) interval. */
export function percentage<Item>(items: readonly Item[], test: (item: Item) => boolean): Estimate {
  const [hits, total] = [count(items, test), items.length];
  const [low, high] = wilsonInterval(hits, total);
  return { ours: (100 * hits) / total, low: 100 * low, high: 100 * high };
}

export function meanEstimate(values: readonly number[]): Estimate {
  const ours = mean(values);
  const variance = sum(values.map((value) => (value - ours) ** 2)) / (values.length - 1);
  const reach = studentPoint(values.length - 1) * Math.sqrt(variance / values.length);
  return { ours, low: ours - reach, high: ours + reach };
}

/** The ratio of the means of paired positive values, by the delta method on its logarithm. */
export function ratioOfMeans(above: readonly number[], below: readonly number[]): Estimate {
  const [a, b] = [mean(above), mean(below)];
  const deviation = meanEstimate(above.map((value, i) => value / a - below[i] / b));
  return { ...mapEstimate(deviation, (step) => (a / b) * Math.exp(step)), ours: a / b };
}

/** Tied values share the mean of their ranks. */
function ranks(values: readonly number[]): number[] {
  const sorted = Array.from(Float64Array.from(values).sort());
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

/** Spearman's rank correlation. NaN if either side is constant. */
export function rankCorrelation(first: readonly number[], second: readonly number[]): number {
  const middle = (first.length - 1) / 2;
  const [a, b] = [first, second].map((values) => ranks(values).map((rank) => rank - middle));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** Points of the cumulative distribution. */
export function distribution(values: readonly number[]): { value: number; percent: number }[] {
  const percents = times(51, (i) => 2 * i);
  return quantiles(
    values,
    percents.map((percent) => percent / 100),
  ).map((value, i) => ({ value, percent: percents[i] }));
}

/** Counts in equal bins. A value outside goes in the nearer end. */
export function histogram(values: readonly number[], from: number, to: number, bins: number): number[] {
  const counts = times(bins, () => 0);
  for (const value of values)
    counts[Math.max(0, Math.min(bins - 1, Math.floor(((value - from) / (to - from)) * bins)))]++;
  return counts;
}

/** A histogram as a probability density, at the centre of each bin. */
export function density(counts: readonly number[], from: number, to: number): { value: number; density: number }[] {
  const width = (to - from) / counts.length;
  const total = sum(counts);
  return counts.map((hits, i) => ({ value: from + (i + 0.5) * width, density: hits / total / width }));
}

/** Two runs that end at the same basis by different steps differ in a measure by rounding, which is far less than this. */
const TIE = 1e-7;

/** Whether a positive measure is smaller beyond rounding. */
export function isBelow(first: number, second: number): boolean {
  return first < second * (1 - TIE);
}

export function geometricMean(values: readonly number[]): Estimate {
  return mapEstimate(meanEstimate(values.map(Math.log)), Math.exp);
}
