// What `auto` needs in order to weigh more reduction against more search.
import { Problem } from '../problem/problem';
import { reduceForSearch } from '../reduce/for-search';
import { Settings } from '../reduce/settings';
import { predictNodes } from '../search/predict';

const SETTINGS = memory.data(offsetof<Settings>(), 8);

/** Returns whether the basis is now LLL-reduced at a δ near 1. */
export function reduceFirst(maxFlops: f64, lasting: bool): bool {
  const problem = Problem.current;
  problem.basis.limit(Infinity, maxFlops);
  return reduceForSearch(problem.basis, changetype<Settings>(SETTINGS), lasting);
}

/** The nodes that a search of the present basis within `radius` should take. */
export function predictedNodes(radius: f64): f64 {
  return predictNodes(Problem.current.basis, radius);
}

export function weightAtDepth(depth: i32): f64 {
  return Problem.current.tree.level(depth).weight;
}

/**
 * Linear pruning (Gama, Nguyen and Regev 2010): depth k of n may use only the share k/n + `allowance` of the radius.
 * An allowance of 1 is the exact search. Takes effect when the search restarts.
 */
export function prune(allowance: f64): void {
  const tree = Problem.current.tree;
  for (let depth = 0; depth < tree.size; depth++) {
    tree.level(depth).share = min<f64>(<f64>(depth + 1) / tree.size + allowance, 1);
  }
}
