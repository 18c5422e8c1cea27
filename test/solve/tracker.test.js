import { createTracker, solve } from 'intlsq';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { GNSS_SETS, readCorpusLines, withoutCorpus } from '../support/corpus.js';
import { expectNear, expectRefusal } from '../support/expect.js';
import { FORMS, seeded } from '../support/random.js';

/** Checks every answer against a cold solve, and returns the share of the cold swaps that the tracker made. */
function track(problems, options = { candidates: 2 }) {
  const tracker = createTracker(options);
  let [warmSwaps, coldSwaps] = [0, 0];
  for (const problem of problems) {
    const [warm, cold] = [tracker.solve(problem), solve(problem, options)];
    expect([warm.status, warm.candidates]).toEqual([cold.status, cold.candidates]);
    expectNear(warm.squaredNorms, cold.squaredNorms, 1e-7);
    warmSwaps += warm.stats.swaps;
    coldSwaps += cold.stats.swaps;
  }
  return warmSwaps / coldSwaps;
}

/** Poor code makes for a long reduction, without which the tracker rightly stays cold. */
const epochs = doubleDifferenceEpochs({ satellites: 11, codeSigma: 2, epochs: 80, interval: 1 });

const select = ({ float, covariance }, kept) => ({
  float: kept.map((i) => float[i]),
  covariance: kept.map((i) => kept.map((j) => covariance[i][j])),
});

test('a steady sky needs few swaps', () => {
  expect(track(epochs)).toBeLessThan(0.25);
  expect(
    track(epochs.map(({ float, covariance }) => ({ float, weight: inverse(new Matrix(covariance)) }))),
  ).toBeLessThan(0.25);
});

test('satellites may come, go and change places', () => {
  const random = seeded(1);
  const views = [20, 20, 19, 19, 15, 1].map((size) => random.permutation(20).slice(0, size));
  const turns = [0, 2, 0, 1, 3, 2, 1, 0];
  expect(track(epochs.map((epoch, i) => select(epoch, views[turns[Math.floor(i / 10)]])))).toBeLessThan(0.6);
  expect(track(epochs.map((epoch) => select(epoch, views[random.integer(0, 5)])))).toBeLessThan(1.05);
  expect(track(epochs.map((epoch) => select(epoch, random.permutation(20))))).toBeLessThan(1.05);
});

test('unrelated problems, ties, boxes and approximate searches give the cold answer', () => {
  const random = seeded(2);
  track(Object.values(FORMS).flatMap((make) => [1, 2, 3].map(() => make(random, 5))));
  track(epochs.map(({ covariance, truth }) => ({ float: truth, covariance })));
  track(epochs.slice(0, 3).map((epoch) => ({ ...epoch, lower: epoch.truth.map((entry, i) => entry + (i ? -1 : 1)) })));
  track(epochs, { search: 'babai' });
});

test('a bad epoch is refused, and the next is solved', () => {
  const tracker = createTracker();
  const [first, { float, covariance }, third] = epochs;
  tracker.solve(first);
  const spoil = (value) => ({ float, covariance: covariance.with(0, covariance[0].with(1, value)) });
  expectRefusal(() => tracker.solve(spoil(Number.NaN)), 'NOT_FINITE');
  expectRefusal(() => tracker.solve(spoil(covariance[0][1] - 0.01 * covariance[0][0])), 'NOT_SYMMETRIC');
  expectRefusal(() => tracker.solve({ float: float.with(2, Infinity), covariance }), 'NOT_FINITE');
  expect(tracker.solve(third).candidates).toEqual(solve(third).candidates);
});

describe.skipIf(withoutCorpus)('the corpus', () => {
  test.each(GNSS_SETS)('%s gets the cold answers', (set) => {
    expect(track(readCorpusLines(`gnss/${set}.jsonl`))).toBeLessThanOrEqual(1);
  });

  test('a moving rover needs few swaps', () => {
    expect(track(readCorpusLines('gnss/car-3freq-instantaneous.jsonl'))).toBeLessThan(0.3);
  });
});
