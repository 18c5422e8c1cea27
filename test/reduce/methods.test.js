import { IntlsqError, quality, REDUCTION_NAMES, reduce } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { attempt, expectNear } from '../support/expect.js';
import { gramOf, identity, seeded } from '../support/random.js';
import { CONDITIONS, examine, halfTurn, ORDERINGS, product, toIntegers, UNSTABLE } from './conditions.js';
import { KINDS, knapsack, latticeOf, scrambledBasis, TIED_GRAMS } from './lattices.js';

/** These stop at their paper's cap, whether or not their conditions hold by then. */
const CAPPED = ['parallel-cholesky', 'parallel-lll', 'fixed-lll'];

/** The returned factors, in the terms of `examine`. */
function factorsOf({ R, L, D }) {
  if (L) return { u: halfTurn(L), d: D.toReversed() };
  return { u: R.map((row, i) => row.map((entry) => entry / row[i])), d: R.map((row, i) => row[i] ** 2) };
}

/** With T integer and T·T⁻¹ = I, the exact product shows that the lattice is unchanged. */
function expectSameLattice(lattice, { transform, inverse, reduced }) {
  expect(product(toIntegers(transform), toIntegers(inverse)).join()).toBe(identity(transform.length).join());
  const found = examine(lattice, transform);
  expect(reduced.join()).toBe(found.reduced.map((row) => row.map(Number)).join());
  return found;
}

function expectReduced(lattice, options) {
  const result = reduce(lattice, options);
  const found = expectSameLattice(lattice, result);
  expect(result.stats.converged).toBe(true);
  expect(CONDITIONS[options.method](found, { depth: result.stats.depth, ...options })).toBe(true);
  const { u, d } = factorsOf(result);
  expectNear(d, found.given.d, 1e-6);
  expectNear(u, found.given.u, 1e-5, 1e-5);
  return result;
}

describe.each(REDUCTION_NAMES)('%s', (method) => {
  const uncapped = CAPPED.includes(method) ? { method, maxIterations: 10_000 } : { method };

  test('its checker refuses a basis that it has not reduced', () => {
    const lattice = { basis: scrambledBasis(1, 8) };
    const transform = method === 'none' ? identity(8).toReversed() : identity(8);
    expect(CONDITIONS[method](examine(lattice, transform), { depth: 3 })).toBe(false);
  });

  test('keeps the lattice and meets its conditions, from n = 1 to 60', () => {
    for (const n of [1, 2, 3, 4, 6, 9, 13, 18, 26, 37, 60]) {
      for (const kind of n < 20 ? KINDS : [KINDS[(n + method.length) % 3]]) {
        const lattice = latticeOf(kind, scrambledBasis(n, n));
        const result = attempt(() => reduce(lattice, uncapped));
        const ruined = UNSTABLE.includes(method) && n > 9 && !(result.backwardError < 1e-13);
        if (!ruined) expect(expectReduced(lattice, uncapped).backwardError).toBeLessThan(1e-11);
        else if (result instanceof IntlsqError) expect(result.code).toBe('PRECISION');
        else expect(product(toIntegers(result.transform), toIntegers(result.inverse)).join()).toBe(identity(n).join());
      }
    }
  });

  test('ends at δ = 1 on lattices full of ties', () => {
    for (const gram of Object.values(TIED_GRAMS)) {
      const mixed = examine({ gram }, reduce({ basis: scrambledBasis(2, gram.length) }).transform).reduced;
      for (const matrix of [gram, mixed.map((row) => row.map(Number))]) {
        expectReduced({ gram: matrix }, { ...uncapped, delta: 1 });
        expectReduced({ covariance: matrix }, { ...uncapped, delta: 1 });
      }
    }
  });

  test('does not depend on the scale', () => {
    const basis = scrambledBasis(3, 7);
    const { transform } = reduce({ basis }, { method });
    for (const scale of [2 ** -900, 2 ** 900]) {
      const scaled = reduce({ basis: basis.map((row) => row.map((entry) => entry * scale)) }, { method });
      expect(scaled.transform).toEqual(transform);
      expect(scaled.backwardError).toBeLessThan(1e-12);
      expect(JSON.parse(JSON.stringify(scaled))).toEqual(scaled);
    }
  });

  if (!ORDERINGS.includes(method))
    test('stops at maxIterations with a true transform', () => {
      const lattice = { gram: gramOf(scrambledBasis(4, 24)) };
      const result = reduce(lattice, { method, maxIterations: 1 });
      expect(result.stats).toMatchObject({ iterations: 1, converged: false });
      expectSameLattice(lattice, result);
    });

  if (!UNSTABLE.includes(method))
    test('reduces what doubles cannot factor', () => {
      for (const lattice of [{ basis: knapsack(5, 10, 52) }, { covariance: gramOf(knapsack(6, 6, 25)) }]) {
        const { stats } = expectReduced(lattice, uncapped);
        expect(stats.preReduced).toBe(ORDERINGS.includes(method) ? undefined : true);
      }
    });
});

describe('options', () => {
  const lattice = { basis: scrambledBasis(7, 22) };

  test.each([
    { method: 'lll', delta: 0.26 },
    { method: 'lambda', delta: 0.75 },
    { method: 'deep-lll', depth: 4 },
    { method: 'n-lll', depth: 5 },
    { method: 'n-lll', depth: 5, pivoting: false },
    { method: 'bkz', blockSize: 2 },
    { method: 'bkz', blockSize: 16, delta: 1 },
    { method: 'parallel-cholesky', sorting: 'asce' },
    { method: 'parallel-cholesky', sorting: 'seqr' },
    { method: 'parallel-cholesky', sorting: 'pert' },
  ])('%j', (options) => {
    expectReduced(lattice, options);
  });

  test('each checker tells its method from a weaker one', () => {
    const after = (options) => examine(lattice, reduce(lattice, options).transform);
    const weaker = {
      lll: { method: 'partial-lll' },
      'partial-lll': { method: 'lll', delta: 0.3 },
      'deep-lll': { method: 'lll', delta: 0.99 },
      bkz: { method: 'lll', delta: 0.99 },
      kz: { method: 'bkz', blockSize: 3, delta: 1 },
      seysen: { method: 'kz' },
      'v-blast': { method: 'sorted-qr' },
      'parallel-lll': { method: 'lll' },
    };
    for (const [method, options] of Object.entries(weaker))
      expect(CONDITIONS[method](after(options), {}), method).toBe(false);
  });

  test('bkz misses no block that has changed', () => {
    for (let seed = 0; seed < 40; seed++) {
      expectReduced({ basis: scrambledBasis(seed, 16) }, { method: 'bkz', blockSize: 3 + (seed % 8) });
    }
  });

  test('a depth or block size above the dimension is clamped', () => {
    expect(reduce(lattice, { method: 'n-lll', depth: 1e12 }).stats.depth).toBe(22);
    expect(reduce(lattice, { method: 'deep-lll', depth: 99 })).toEqual(reduce(lattice, { method: 'deep-lll' }));
    expect(reduce(lattice, { method: 'bkz', blockSize: 99 })).toEqual(
      reduce(lattice, { method: 'bkz', blockSize: 22 }),
    );
  });

  test('n-lll takes its depth from Deng’s eq. 43', () => {
    for (const [m, log2Condition, depth] of [
      [20, 12, 12],
      [30, 8, 2],
      [10, 16, 6],
      [10, 60, 10],
    ]) {
      const gram = identity(m);
      gram[0][0] = 2 ** log2Condition;
      expect(reduce({ gram }, { method: 'n-lll' }).stats.depth).toBe(depth);
    }
  });

  test('the parallel methods keep the better of two sortings', () => {
    const winners = new Set();
    for (let seed = 0; seed < 12; seed++) {
      const basis = scrambledBasis(seed, 20);
      const [asce, pert, best] = ['asce', 'pert', undefined].map((sorting) =>
        reduce({ basis }, { method: 'parallel-cholesky', sorting }),
      );
      const [ofAsce, ofPert] = [asce, pert].map(({ reduced }) => quality({ basis: reduced }).conditionNumber);
      const winner = ofPert < ofAsce * (1 - 1e-9) ? pert : asce;
      expect(best.transform).toEqual(winner.transform);
      expect(best.stats.iterations).toBe(winner.stats.iterations);
      winners.add(winner === pert);
    }
    expect(winners.size).toBe(2);
  });

  test('the capped methods stop at their papers’ caps', () => {
    const basis = knapsack(8, 12, 28);
    expect(reduce({ basis }, { method: 'fixed-lll' }).stats).toMatchObject({ iterations: 12, converged: false });
    // Consecutive Pell numbers make Gauss's reduction take its longest.
    const slow = {
      basis: [
        [408, 169],
        [169, 70],
      ],
    };
    const stats = (method) => reduce(slow, { method, sorting: 'asce' }).stats;
    expect(stats('parallel-cholesky')).toMatchObject({ iterations: 6, converged: false });
    expect(stats('parallel-lll').iterations).toBeGreaterThan(6);
  });

  test('timeoutMs ends kz at n = 100', () => {
    const random = seeded(9);
    const hard = identity(100).map((row, i) => (i > 0 ? row : random.vector(100, () => random.uniform() * 2 ** 20)));
    const { stats, transform, inverse } = reduce({ basis: hard }, { method: 'kz', timeoutMs: 200 });
    expect(stats.converged).toBe(false);
    expect(product(toIntegers(transform), toIntegers(inverse)).join()).toBe(identity(100).join());
  });
});
