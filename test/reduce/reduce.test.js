import { readFileSync } from 'node:fs';
import { REDUCTION_NAMES, reduce } from 'intlsq';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectNear, expectRefusal } from '../support/expect.js';
import { flat, identity, seeded } from '../support/random.js';

test('counts the steps of a reduction worked by hand', () => {
  // (1, 0), (10, 1/2): subtract ten of the first, swap, and find nothing more to do.
  const result = reduce({
    basis: [
      [1, 10],
      [0, 0.5],
    ],
  });
  expectNear(
    result.R,
    [
      [0.5, 0],
      [0, 1],
    ],
    0,
    1e-13,
  );
  expect(result).toMatchObject({
    method: 'lll',
    transform: [
      [-10, 1],
      [1, 0],
    ],
    inverse: [
      [0, 1],
      [1, 10],
    ],
    reduced: [
      [0, 1],
      [0.5, 0],
    ],
    stats: { swaps: 1, sizeReductions: 1, iterations: 2, converged: true },
  });
});

test('takes any kind of matrix, and leaves it unchanged', () => {
  const basis = seeded(1).matrix(9, 6);
  const frozen = Object.freeze(basis.map((row) => Object.freeze([...row])));
  for (const matrix of [frozen, flat(basis), new Matrix(basis)])
    expect(reduce({ basis: matrix })).toEqual(reduce({ basis }));
});

test('uses the mean of a slightly asymmetric covariance', () => {
  const { reduced, L, D } = reduce(
    {
      covariance: [
        [65, 80.000001],
        [79.999999, 100],
      ],
    },
    { method: 'lambda' },
  );
  expect(reduced[0][1]).toBe(reduced[1][0]);
  expectNear(D, [20, 5], 1e-12);
  expectNear(new Matrix(L).transpose().mmul(Matrix.diag(D)).mmul(new Matrix(L)).to2DArray(), reduced, 1e-12, 1e-12);
});

test('the backward error is that of the returned factors', () => {
  const [{ covariance: gram }] = doubleDifferenceEpochs({ satellites: 12, frequencies: 3 });
  const { R, inverse, backwardError } = reduce({ gram }, { method: 'effective-lll' });
  const factor = new Matrix(R).mmul(new Matrix(inverse));
  const error = factor.transpose().mmul(factor).sub(gram).norm() / new Matrix(gram).norm();
  expect(backwardError).toBeGreaterThan(100 * reduce({ gram }).backwardError);
  expect(Math.abs(Math.log10(backwardError / error))).toBeLessThan(0.5);
});

test('a transform past 2^53 is refused, never rounded', () => {
  // The inverse has 1000 to the power n − 1 in its corner.
  const chain = (n) => identity(n).map((row, i) => row.map((entry, j) => (j === i + 1 ? -1000 : entry)));
  expect(reduce({ basis: chain(6) }).transform[0][5]).toBe(1e15);
  expectRefusal(() => reduce({ basis: chain(7) }), 'PRECISION');
  expectRefusal(
    () =>
      reduce({
        basis: [
          [1, 1e17],
          [0, 1],
        ],
      }),
    'PRECISION',
  );
});

test.each([
  [{}, undefined, 'SHAPE', /exactly one/],
  [{ basis: [[1]], gram: [[1]] }, undefined, 'SHAPE', /exactly one/],
  [
    {
      basis: [
        [1, 2],
        [2, 4],
      ],
    },
    undefined,
    'RANK_DEFICIENT',
    /column/,
  ],
  [{ basis: [[1, 2]] }, undefined, 'RANK_DEFICIENT', /fewer rows/],
  [
    {
      basis: [
        [1, Number.NaN],
        [0, 1],
      ],
    },
    undefined,
    'NOT_FINITE',
    /basis\[0\]\[1\]/,
  ],
  [
    {
      gram: [
        [1, 2],
        [2, 1],
      ],
    },
    undefined,
    'NOT_POSITIVE_DEFINITE',
    /gram/,
  ],
  [
    {
      covariance: [
        [2, 1],
        [0, 2],
      ],
    },
    undefined,
    'NOT_SYMMETRIC',
    /covariance/,
  ],
  [{ gram: [[1]] }, { method: 'lambada' }, 'BAD_OPTION', /did you mean "lambda"/],
  [{ gram: [[1]] }, { method: 'auto' }, 'BAD_OPTION', /unknown method/],
  [{ gram: [[1]] }, { blocksize: 4 }, 'BAD_OPTION', /blockSize/],
  [{ gram: [[1]] }, { delta: 0.25 }, 'BAD_OPTION', /delta/],
])('refuses %j with %j', (lattice, options, code, message) => {
  expectRefusal(() => reduce(lattice, options), code, message);
});

test('the manual’s table has a row for every method, and no other', () => {
  const page = readFileSync(new URL('../../docs/methods.md', import.meta.url), 'utf8');
  const table = page.split('\n\n').find((block) => block.startsWith('| Method |'));
  expect(table.match(/(?<=^\| `)[^`]+/gm)).toEqual(REDUCTION_NAMES);
});
