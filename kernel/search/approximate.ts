import { Tree } from './tree';

/** Babai's (1986) nearest plane, or bootstrapping: rounds each center in turn. Returns the objective there. */
export function babai(tree: Tree): f64 {
  tree.rewind(tree.size, Infinity);
  while (tree.current !== tree.leaf) tree.choose(tree.current.value);
  // The origin is no answer to a symmetric search: the first basis vector is.
  return tree.choose(tree.symmetric ? 1 : tree.current.value);
}

/** Rounds each float, whatever was chosen above it. Returns the objective there. */
export function rounding(tree: Tree): f64 {
  tree.rewind(tree.size, Infinity);
  while (tree.current !== tree.leaf) tree.choose(nearest(tree.current.float));
  return tree.choose(tree.symmetric ? 1 : nearest(tree.current.float));
}
