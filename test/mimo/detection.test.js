import { solve } from 'intlsq';
import { bitsPerSymbol, CONSTELLATION_NAMES, DETECTOR_NAMES, detect, modulate, prepareChannel } from 'intlsq/mimo';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRefusal } from '../support/expect.js';
import { flat, seeded } from '../support/random.js';
import { bitsOf, distance, exhaustive, rayleigh, transmit } from './support.js';

const clipped = (gaps, noiseVariance, clip) => gaps.map((gap) => Math.max(-clip, Math.min(clip, gap / noiseVariance)));

const mapParts = ({ re, im }, change) => ({ re: change(re), im: change(im) });

describe('constellations', () => {
  // TS 38.211, sections 5.1.2 to 5.1.6, with s = 1 − 2b.
  const STANDARD = {
    bpsk: (s) => [s[0], s[0], 2],
    qpsk: (s) => [s[0], s[1], 2],
    qam16: (s) => [s[0] * (2 - s[2]), s[1] * (2 - s[3]), 10],
    qam64: (s) => [s[0] * (4 - s[2] * (2 - s[4])), s[1] * (4 - s[3] * (2 - s[5])), 42],
    qam256: (s) => [s[0] * (8 - s[2] * (4 - s[4] * (2 - s[6]))), s[1] * (8 - s[3] * (4 - s[5] * (2 - s[7]))), 170],
    pam2: (s) => [s[0], 0, 1],
    pam4: (s) => [s[0] * (2 - s[1]), 0, 5],
    pam8: (s) => [s[0] * (4 - s[1] * (2 - s[2])), 0, 21],
    pam16: (s) => [s[0] * (8 - s[1] * (4 - s[2] * (2 - s[3]))), 0, 85],
  };

  test.each(CONSTELLATION_NAMES)('%s follows the standard, there and back', (constellation) => {
    const length = bitsPerSymbol(constellation);
    for (let word = 0; word < 2 ** length; word++) {
      const bits = bitsOf(word, length);
      const [re, im, energy] = STANDARD[constellation](bits.map((bit) => 1 - 2 * bit));
      const received = modulate(bits, constellation);
      expectNear([received.re, received.im], [re / Math.sqrt(energy), im / Math.sqrt(energy)], 1e-15);
      expect(detect({ channel: { re: [[1]] }, received, constellation })).toMatchObject({ bits, symbols: received });
    }
  });
});

describe('ml', () => {
  test('has the bits of exhaustive search on 4x4 16-QAM', () => {
    const random = seeded(1);
    for (let round = 0; round < 40; round++) {
      const { problem } = transmit(random, rayleigh(random, 4, 4), 'qam16', 10 ** (1 - 3 * random.uniform()));
      const { bits, squaredNorm } = exhaustive(problem);
      const detection = detect(problem);
      expect(detection).toMatchObject({ bits, status: 'optimal' });
      expectNear(detection.squaredNorm, squaredNorm);
    }
  });

  test.each(CONSTELLATION_NAMES)('%s: bits and LLRs agree with brute force, tall, square and wide', (constellation) => {
    const random = seeded(2);
    for (let round = 0; round < 40; round++) {
      const streams = random.integer(1, Math.floor(12 / bitsPerSymbol(constellation)));
      const channel = rayleigh(random, random.integer(1, streams + 1), streams);
      const { problem } = transmit(random, channel, constellation, 10 ** (1 - 4 * random.uniform()));
      const { bits, gaps } = exhaustive(problem);
      expect(detect(problem).bits).toEqual(bits);
      for (const clip of [undefined, 5, 0.1]) {
        const detection = detect(problem, { soft: true, clip });
        expect(detection).toMatchObject({ bits, status: 'optimal' });
        expectNear(detection.llrs, clipped(gaps, problem.noiseVariance, clip ?? 1e6), 1e-7, 1e-7);
      }
    }
  });

  test.each([0, 5, 15])(
    'QPSK on a 1x1 Rayleigh channel has the closed-form error rate at Eb/N0 = %i dB',
    (decibels) => {
      const random = seeded(decibels);
      const perBit = 10 ** (decibels / 10);
      const symbols = 40_000;
      let errors = 0;
      for (let round = 0; round < symbols; round++) {
        const { problem, sent } = transmit(random, rayleigh(random, 1, 1), 'qpsk', 1 / (2 * perBit));
        errors += detect(problem).bits.filter((bit, i) => bit !== sent[i]).length;
      }
      const rate = (1 - Math.sqrt(perBit / (1 + perBit))) / 2;
      // Three standard errors, counting a symbol's two bits as one trial since they share a fade.
      expectNear(errors / (2 * symbols), rate, 0, 3 * Math.sqrt(rate / symbols));
    },
  );

  test('the stated noise guides the search, but never changes the answer', () => {
    const random = seeded(11);
    for (let round = 0; round < 60; round++) {
      const { problem } = transmit(random, rayleigh(random, 3, 3), 'qam16', 0.5);
      const { bits } = exhaustive(problem);
      for (const noiseVariance of [undefined, 0, 1e-300, 0.01, 0.5, 1e300]) {
        expect(detect({ ...problem, noiseVariance })).toMatchObject({ status: 'optimal', bits });
        const cut = detect({ ...problem, noiseVariance }, { maxNodes: 7 + (round % 9) });
        expectNear(cut.squaredNorm, distance(problem, cut.symbols));
        expect(cut.status === 'budget' || cut.bits.join() === bits.join()).toBe(true);
      }
    }
  });

  test('LLRs are finite with no noise', () => {
    const random = seeded(3);
    const { problem, sent } = transmit(random, rayleigh(random, 4, 4), 'qam64', 0);
    expect(detect(problem, { soft: true }).llrs).toEqual(sent.map((bit) => (bit ? -1e6 : 1e6)));
    expect(detect(problem, { soft: true, clip: 20 }).llrs).toEqual(sent.map((bit) => (bit ? -20 : 20)));
    const between = {
      channel: { re: [[1]] },
      received: { re: [0], im: [-1] },
      constellation: 'qpsk',
      noiseVariance: 0,
    };
    expect(detect(between, { soft: true })).toMatchObject({ llrs: [0, -1e6], status: 'optimal' });
  });

  test('a stream that no antenna hears, or two that sound alike, leave LLRs of zero', () => {
    const random = seeded(4);
    for (const spoil of [(row) => [row[0], 0, row[2]], (row) => [row[0], row[0], row[2]], () => [0, 0, 0]]) {
      const channel = mapParts(rayleigh(random, 3, 3), (part) => part.map(spoil));
      const { problem } = transmit(random, channel, 'qam16', 0.1);
      const { gaps, squaredNorm } = exhaustive(problem);
      expectNear(detect(problem, { soft: true }).llrs, clipped(gaps, 0.1, 1e6), 1e-7, 1e-7);
      const detection = detect(problem);
      expect(detection.status).toBe('optimal');
      expectNear([detection.squaredNorm, distance(problem, detection.symbols)], [squaredNorm, squaredNorm]);
    }
  });

  test('a stream a billion times weaker than the rest is still found', () => {
    const random = seeded(5);
    for (let round = 0; round < 10; round++) {
      const channel = mapParts(rayleigh(random, 4, 4), (part) =>
        part.map(([first, ...rest]) => [1e-9 * first, ...rest]),
      );
      const { problem, sent } = transmit(random, channel, 'qam16', 0);
      expect(detect(problem)).toMatchObject({ bits: sent, status: 'optimal' });
    }
  });

  test('noise that drowns the signal does not blow up the search', () => {
    const random = seeded(6);
    const { problem } = transmit(random, rayleigh(random, 8, 8), 'qam256', 1e4);
    const detection = detect(problem, { maxNodes: 1e6 });
    expect(detection.status).toBe('optimal');
    expectNear(detection.squaredNorm, distance(problem, detection.symbols));
    expect(detection.squaredNorm).toBeLessThanOrEqual(detect(problem, { method: 'k-best' }).squaredNorm * (1 + 1e-12));
  });

  test.each([{ maxNodes: 0 }, { maxNodes: 1e5 }, { timeoutMs: 5 }])('the limit %o leaves a point', (limit) => {
    const random = seeded(7);
    const { problem } = transmit(random, rayleigh(random, 40, 40), 'qam64', 2);
    for (const soft of [false, true]) {
      const detection = detect(problem, { ...limit, soft });
      expect(detection.status).toBe('budget');
      expectNear(detection.squaredNorm, distance(problem, detection.symbols));
      expect((detection.llrs ?? []).every(Number.isFinite)).toBe(true);
    }
  });
});

describe('the other methods', () => {
  const realModel = ({ re, im }) =>
    new Matrix([
      ...re.map((row, i) => [...row, ...im[i].map((entry) => -entry)]),
      ...im.map((row, i) => [...row, ...re[i]]),
    ]);

  test.each(['zero-forcing', 'mmse'])('%s slices the textbook estimate', (method) => {
    const random = seeded(8);
    const slice = (entry) => Math.max(-3, Math.min(3, 2 * Math.floor((entry * Math.sqrt(10)) / 2) + 1)) / Math.sqrt(10);
    for (let round = 0; round < 100; round++) {
      const { problem } = transmit(random, rayleigh(random, random.integer(3, 5), 3), 'qam16', 0.3);
      const real = realModel(problem.channel);
      const ridge = Matrix.eye(6).mul(method === 'mmse' ? problem.noiseVariance : 0);
      const filter = inverse(real.transpose().mmul(real).add(ridge)).mmul(real.transpose());
      const gains = filter.mmul(real).diag();
      const estimate = filter.mmul(Matrix.columnVector([...problem.received.re, ...problem.received.im])).to1DArray();
      const { symbols } = detect(problem, { method });
      expectNear(
        [symbols.re, symbols.im],
        estimate.map((entry, j) => slice(entry / gains[j])),
      );
    }
  });

  test('k-best is ml when it keeps everything, and sic when it keeps one', () => {
    const random = seeded(9);
    for (let round = 0; round < 100; round++) {
      const { problem } = transmit(random, rayleigh(random, 2, 2), 'qam16', 0.5);
      expect(detect(problem, { method: 'k-best', k: 64 }).bits).toEqual(exhaustive(problem).bits);
      const quiet = { ...problem, noiseVariance: undefined };
      expect(detect(quiet, { method: 'k-best', k: 1 }).bits).toEqual(detect(quiet, { method: 'sic' }).bits);
    }
  });

  test('error rates fall in the known order', () => {
    const random = seeded(10);
    const trials = Array.from({ length: 3000 }, () => transmit(random, rayleigh(random, 4, 4), 'qam16', 0.02));
    const errors = ['zero-forcing', 'mmse', 'sic', 'lr-sic', 'ml'].map(
      (method) =>
        trials.filter(({ problem, sent }) => String(detect(problem, { method }).bits) !== String(sent)).length,
    );
    expect(errors).toEqual([...new Set(errors)].sort((a, b) => b - a));
  });
});

describe.each(DETECTOR_NAMES)('%s', (method) => {
  test.each(CONSTELLATION_NAMES)('recovers %s from a clean channel of any scale', (constellation) => {
    const random = seeded(11);
    for (const scale of [1, 1e-140, 1e140]) {
      const channel = mapParts(rayleigh(random, 5, 4), (part) => part.map((row) => row.map((entry) => entry * scale)));
      const { problem, sent } = transmit(random, channel, constellation, 1e-9 * scale * scale);
      const detection = detect(problem, { method });
      expect(detection).toMatchObject({ bits: sent, status: method === 'ml' ? 'optimal' : 'approximate' });
      expectNear(detection.squaredNorm, distance(problem, detection.symbols), 1e-7);
    }
  });

  test('a prepared channel agrees with detect, whatever else runs between', () => {
    const random = seeded(12);
    const channel = rayleigh(random, 4, 3);
    const options = { method, soft: method === 'ml' };
    const copy = mapParts(channel, flat);
    const prepared = prepareChannel({ channel: copy, constellation: 'qam16', noiseVariance: 0.2 }, options);
    copy.re.data.fill(0);
    for (let round = 0; round < 20; round++) {
      const { problem } = transmit(random, channel, 'qam16', 0.2);
      // The origin is a tie, which another solver settles.
      if (round % 5 === 0) problem.received = { re: [0, 0, 0, 0] };
      const first = prepared.detect(problem.received);
      expectRefusal(() => prepared.detect({ re: [1, 2, 3, Number.NaN] }), 'NOT_FINITE');
      solve({ float: [0.3], covariance: [[1]] });
      expect([first, prepared.detect(problem.received)]).toEqual(Array(2).fill(detect(problem, options)));
    }
  });
});

describe('refusals', () => {
  const good = { channel: { re: [[1, 2]], im: [[0, 1]] }, received: { re: [1], im: [1] }, constellation: 'qpsk' };
  test.each([
    [{ channel: [[1, 2]] }, {}, 'SHAPE', /channel is an array/],
    [{ channel: { re: [[1, 2]], imag: [[0, 1]] } }, {}, 'SHAPE', /"imag"/],
    [{ channel: { re: [[1, 2]], im: [[1]] } }, {}, 'SHAPE', /1×2.*1×1/],
    [{ channel: { re: [[1, 2]], im: [[1, '2']] } }, {}, 'NOT_FINITE', /channel.im\[0\]\[1\]/],
    [{ received: undefined }, {}, 'SHAPE', /received is missing/],
    [{ received: { re: [1, 2] } }, {}, 'SHAPE', /received.re has 2/],
    [{ received: { re: [1], im: [Infinity] } }, {}, 'NOT_FINITE', /received.im\[0\]/],
    [{ received: { re: [1e200] } }, {}, 'OUT_OF_RANGE', /received/],
    [{ constellation: 'qam32' }, {}, 'BAD_OPTION', /qam16/],
    [{ noiseVariance: -1 }, {}, 'OUT_OF_RANGE', /noiseVariance/],
    [{ noiseVarience: 1 }, {}, 'BAD_OPTION', /noiseVariance/],
    [{}, { soft: true }, 'SHAPE', /noiseVariance is missing/],
    [{}, { method: 'mmse' }, 'SHAPE', /noiseVariance is missing/],
    [{}, { method: 'zero-forcing' }, 'RANK_DEFICIENT', /mmse/],
    [{}, { method: 'sic', soft: true }, 'BAD_OPTION', /"ml"/],
    [{}, { clip: Infinity }, 'BAD_OPTION', /clip/],
    [{}, { k: 0 }, 'BAD_OPTION', /k must/],
    [{}, { sotf: true }, 'BAD_OPTION', /"soft"/],
  ])('%j with %j', (change, options, code, message) => {
    expectRefusal(() => detect({ ...good, ...change }, options), code, message);
  });

  test('modulate', () => {
    expectRefusal(() => modulate([0, 1, 0], 'qpsk'), 'SHAPE', /3 entries/);
    expectRefusal(() => modulate([0, 2], 'qpsk'), 'OUT_OF_RANGE', /bits\[1\]/);
  });
});
