// The Gaussian heuristic: the nodes at a depth number about the volume of a ball, of that many dimensions,
// over the volume that each lattice point has to itself there.
import { mark, release } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { Basis } from '../core/basis';
import { Lanes } from '../core/vector';

/**
 * For a search that keeps to the squared norm `radius`: the expected nodes at each depth, as a multiple of those at the
 * depth above. Their running product is the count, which can pass the range of doubles where the factors do not.
 * `dual` is as for `Tree.load`.
 */
export function predictBranching(basis: Basis, dual: bool, radius: f64): Reals {
  const n = basis.size;
  const d = basis.d;
  const branching = makeReals(n);
  // Two depths at a time: k, and Vₖ/Vₖ₋₁ for the unit balls, from V₁ = 2 and Vₖ = Vₖ₋₂·2π/k.
  let k = f64x2(1, 2);
  let ballRatios = f64x2(2, Math.PI / 2);
  let depth = 0;
  do {
    const widths = dual
      ? f64x2.mul(f64x2.splat(radius), v128.load(d.from(depth).address))
      : f64x2.div(f64x2.splat(radius), Lanes.gather(d.from(n - 1 - depth), d.from(max(n - 2 - depth, 0))));
    v128.store(branching.from(depth).address, f64x2.mul(ballRatios, f64x2.sqrt(widths)));
    const next = f64x2.add(k, f64x2.splat(2));
    ballRatios = f64x2.mul(ballRatios, f64x2.div(f64x2.add(k, f64x2.splat(1)), next));
    k = next;
    depth += 2;
  } while (depth < n);
  return branching;
}

/** The expected nodes in the whole tree, over all targets. */
export function predictNodes(basis: Basis, radius: f64): f64 {
  const top = mark();
  const branching = predictBranching(basis, basis.dual, radius);
  release(top);
  let nodes: f64 = 0;
  for (let depth = basis.size - 1; depth >= 0; depth--) nodes = branching[depth] * (1 + nodes);
  return nodes;
}
