// The Gaussian heuristic: the nodes at a depth number about the volume of a ball, of that many dimensions,
// over the volume that each lattice point has to itself there.
import { mark, release } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { Tree } from './tree';

/**
 * For a search that keeps to the squared norm `radius`: the expected nodes at each depth, as a multiple of those at the
 * depth above. Their running product is the count, which can pass the range of doubles where the factors do not.
 */
export function predictBranching(tree: Tree, radius: f64): Reals {
  const branching = makeReals(tree.size);
  // Vₖ/Vₖ₋₁ for the unit balls, from V₁ = 2 and Vₖ = Vₖ₋₂·2π/k.
  let ballRatio: f64 = 2;
  for (let depth = 0; depth < tree.size; depth++) {
    branching[depth] = ballRatio * sqrt(radius / tree.level(depth).weight);
    ballRatio = (2 * Math.PI) / (depth + 2) / ballRatio;
  }
  return branching;
}

/** The expected nodes in the whole tree, over all targets. */
export function predictNodes(tree: Tree, radius: f64): f64 {
  const top = mark();
  const branching = predictBranching(tree, radius);
  release(top);
  let nodes: f64 = 0;
  for (let depth = tree.size - 1; depth >= 0; depth--) nodes = branching[depth] * (1 + nodes);
  return nodes;
}
