import { seeded } from '../../test/support/random.js';

/** round(1000·randn(n, n)), with an integer target that lies anywhere relative to the lattice. */
export function randomLattice(n, seed) {
  const random = seeded(1000 * n + seed);
  return {
    design: random.matrix(n, n, () => Math.round(1000 * random.normal())),
    observations: random.vector(n, () => Math.round(100_000 * random.normal())),
  };
}
