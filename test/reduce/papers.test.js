// Results printed in the papers.

import { quality, reduce, solve } from 'intlsq';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { transpose } from '../support/arrays.js';
import { expectNear, expectRefusal } from '../support/expect.js';
import { identity, seeded } from '../support/random.js';
import { CONDITIONS, examine } from './conditions.js';
import { scrambledBasis, xieMatrix } from './lattices.js';

const times = (...matrices) =>
  matrices
    .map((rows) => new Matrix(rows))
    .reduce((a, b) => a.mmul(b))
    .to2DArray();
const largest = (rows) => Math.max(...rows.flat().map(Math.abs));

/** To the four decimals that the thesis prints, of input that it also prints to four. */
const expectPrinted = (actual, printed) => expectNear(actual, printed, 0, 3e-4);

describe('size reduction alone leaves the search tree the same', () => {
  const tree = (problem, reduction) =>
    solve(problem, { reduction, candidates: 3, nodesPerLevel: true }).stats.nodesPerLevel;

  test('under any upper triangular unimodular matrix (Xie IV.A)', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const [design, observations] = [random.matrix(10, 10), random.vector(10, () => 9 * random.normal())];
      const gauss = identity(10).map((row, i) => row.map((entry, j) => (j > i ? random.integer(-2, 2) : entry)));
      expect(tree({ design: times(design, gauss), observations }, 'none')).toEqual(
        tree({ design, observations }, 'none'),
      );
    }
  });

  test.each([
    ['lll', 'effective-lll'],
    ['lambda', 'minimal-lambda'],
    ['pivoted-lll', 'partial-lll'],
  ])('so %s and %s search alike', (full, lazy) => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const problem = { float: random.vector(10), covariance: random.positiveDefinite(10, 1) };
      expect(tree(problem, lazy)).toEqual(tree(problem, full));
    }
  });
});

describe('Deng, Zhu and Yin 2018', () => {
  test('2-LLL meets LLL’s conditions, and without pivoting is LLL', () => {
    for (let n = 2; n <= 20; n++) {
      const lattice = { basis: scrambledBasis(n, n) };
      const twoLll = (pivoting) => reduce(lattice, { method: 'n-lll', depth: 2, pivoting }).transform;
      expect(CONDITIONS.lll(examine(lattice, twoLll(true)), {})).toBe(true);
      expect(twoLll(false)).toEqual(reduce(lattice).transform);
    }
  });

  test('pivoting saves swaps', () => {
    const swaps = (pivoting) =>
      reduce({ basis: scrambledBasis(1, 30) }, { method: 'n-lll', depth: 30, pivoting }).stats.swaps;
    expect(swaps(true)).toBeLessThan(swaps(false) / 2);
  });
});

describe('Al Borno 2011', () => {
  test('4.1: elongation and correlation fall with no change in D', () => {
    const before = quality({
      covariance: [
        [11026, 1050],
        [1050, 100],
      ],
    });
    const after = quality({
      covariance: [
        [26, 50],
        [50, 100],
      ],
    });
    expectNear([before.elongation, after.elongation], [1113, 12.52], 1e-3);
    expectNear([before.correlationSum, after.correlationSum], [0.999, 0.981], 1e-3);
    expectNear([before.profile, after.profile], [1, 100, 1, 100]);
  });

  test('4.2: a swap alone gives D = (1.54, 65), and after a Gauss transformation (20, 5)', () => {
    const covariance = [
      [65, 80],
      [80, 100],
    ];
    expectNear(reduce({ covariance }, { method: 'none' }).D, [1, 100]);
    expectNear(reduce({ covariance }, { method: 'v-blast' }).D, [1.54, 65], 2e-3);
    expectNear(reduce({ covariance }, { method: 'lambda' }).D, [20, 5]);
  });

  describe('4.2: the 3 by 3 example', () => {
    const Z = [
      [4, -2, 1],
      [-43, 19, -11],
      [16, -7, 4],
    ];
    const printed = [
      [0.2282, 0.0452, -0.0009],
      [0.0452, 0.1232, -0.0006],
      [-0.0009, -0.0006, 0.0327],
    ];
    const given = [
      [2.8376, -0.0265, -0.8061],
      [-0.0265, 0.7587, 2.0602],
      [-0.8061, 2.0602, 5.7845],
    ];
    // Z magnifies the rounding of the printed input ten thousand times, so the input is rebuilt from the printed output.
    const inverse = [
      [-1, 1, 3],
      [-4, 0, 1],
      [-3, -4, -10],
    ];
    const covariance = times(transpose(inverse), printed, inverse);

    test('the rebuilt input is the printed one', () => {
      expect(times(Z, inverse).join()).toBe(identity(3).join());
      expectNear(covariance, given, 0, 0.005);
    });

    test.each(['lambda', 'mlambda'])('%s gives the printed Z', (method) => {
      expect(reduce({ covariance }, { method }).transform).toEqual(Z);
    });

    test('minimal-lambda gives the same D', () => {
      expectNear(
        reduce({ covariance }, { method: 'minimal-lambda' }).D,
        quality({ covariance: printed }).profile,
        1e-8,
      );
    });

    test('the sums of correlations', () => {
      const minimal = [
        [0.7587, -0.216, -0.1317],
        [-0.216, 0.2518, 0.0649],
        [-0.1317, 0.0649, 0.0327],
      ];
      const sums = [given, printed, minimal].map((matrix) => quality({ covariance: matrix }).correlationSum);
      expectNear(sums, [1.2005, 0.2889, 2.0449], 0, 1e-3);
    });
  });

  describe('4.4', () => {
    const covariance = [
      [1.3616, 1.7318, 0.9696],
      [1.7318, 2.5813, 1.4713],
      [0.9696, 1.4713, 0.8694],
    ];
    const D = [0.3205, 0.271, 0.1738];

    test.each(['lambda', 'mlambda'])('%s gives the printed Z, L and D', (method) => {
      const result = reduce({ covariance }, { method });
      expect(result.transform).toEqual([
        [-1, 1, 0],
        [2, 0, 1],
        [-2, -1, -2],
      ]);
      expectNear(
        result.L,
        [
          [1, 0, 0],
          [-0.2889, 1, 0],
          [0.1149, 0.3459, 1],
        ],
        0,
        2e-3,
      );
      expectPrinted(result.D, D);
    });

    test('partial-lambda gives the printed Z, L and D', () => {
      const result = reduce({ covariance }, { method: 'partial-lambda' });
      expect(result.transform).toEqual([
        [0, 1, 0],
        [0, 0, 1],
        [1, -1, -2],
      ]);
      expectNear(
        result.L,
        [
          [1, 0, 0],
          [0.7111, 1, 0],
          [-1.5392, 0.3459, 1],
        ],
        0,
        2e-3,
      );
      expectPrinted(result.D, D);
    });
  });

  test('4.6: the condition number falls with no change in D, and stays as D gets worse', () => {
    const withL = (l) => [
      [4 + 0.05 * l * l, 0.05 * l],
      [0.05 * l, 0.05],
    ];
    const [before, after] = [1000.5, 0.5].map((l) => quality({ covariance: withL(l) }));
    const swapped = quality({
      covariance: [
        [0.05, 0.025],
        [0.025, 4.0125],
      ],
    });
    expectNear(before.conditionNumber, 1.2527e10, 1e-4);
    expectNear([after.conditionNumber, swapped.conditionNumber], [80.5071, 80.5071], 1e-6);
    expectPrinted([before.profile, after.profile, swapped.profile], [4, 0.05, 4, 0.05, 0.0498, 4.0125]);
    expect(swapped.predictedNodes).toBeGreaterThan(after.predictedNodes);
  });
});

describe('Xie, Chang and Al Borno 2011, matrix (15)', () => {
  test.each([10, 20, 40, 50])('at n = %i effective-lll grows to 2^(n − 1), and lll reaches the identity', (n) => {
    expect(largest(reduce({ basis: xieMatrix(n) }, { method: 'effective-lll' }).R)).toBe(2 ** (n - 1));
    expect(reduce({ basis: xieMatrix(n) }).reduced).toEqual(identity(n));
  });

  test('at n = 100 it is well conditioned, yet effective-lll can only refuse it', () => {
    const problem = {
      design: xieMatrix(100),
      observations: xieMatrix(100).map((row) => row.reduce((a, b) => a + b, 0.01)),
    };
    expectNear(quality({ basis: xieMatrix(100) }).elongation, 34, 0.03);
    expectRefusal(() => solve(problem, { reduction: 'effective-lll' }), 'PRECISION', /unstable/);
    expectRefusal(() => reduce({ basis: xieMatrix(100) }, { method: 'effective-lll' }), 'PRECISION', /unstable/);
    expect(solve(problem, { reduction: 'partial-lll' }).candidates).toEqual([Array(100).fill(1)]);
  });
});
