// Integer lattices, on which every check can be exact.
import { gramOf, identity, seeded } from '../support/random.js';

export const KINDS = ['basis', 'gram', 'covariance'];

export const latticeOf = (kind, basis) => ({ [kind]: kind === 'basis' ? basis : gramOf(basis) });

/** Random columns, mixed with each other. A large one is tall, which keeps its shortest vector within a test's reach. */
export function scrambledBasis(seed, n) {
  const random = seeded(seed);
  const basis = random.matrix(n > 30 ? 2 * n : n, n, () => Math.round(100 * random.normal()));
  for (let step = 0; n > 1 && step < 2 * n; step++) {
    const [i, j] = random.permutation(n);
    const sign = random.uniform() < 0.5 ? -1 : 1;
    for (const row of basis) row[j] += sign * row[i];
  }
  return basis;
}

export function knapsack(seed, n, bits) {
  const random = seeded(seed);
  return [random.vector(n, () => Math.floor(random.uniform() * 2 ** bits)), ...identity(n)];
}

const tabulate = (n, entry) => identity(n).map((row, i) => row.map((_, j) => entry(i, j)));

/** Xie, Chang and Al Borno 2011, eq. 15. */
export const xieMatrix = (n) => tabulate(n, (i, j) => [1, 2, i % 2 === 0 ? 4 : 0][j - i] ?? 0);

/** Gram matrices full of equal lengths, and of coefficients of exactly one half. */
export const TIED_GRAMS = {
  cubic: identity(9),
  'A₁₂': tabulate(12, (i, j) => (i === j ? 2 : 1)),
  'the dual of A₁₀': tabulate(10, (i, j) => (i === j ? 10 : -1)),
  // A chain of seven, with the eighth joined to the third.
  'E₈': tabulate(8, (i, j) =>
    i === j ? 2 : Math.min(i, j) === (Math.max(i, j) === 7 ? 2 : Math.max(i, j) - 1) ? -1 : 0,
  ),
};
