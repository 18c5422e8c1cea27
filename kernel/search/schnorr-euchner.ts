import { Outcome } from '../codes';
import { Candidates } from './candidates';
import { Tree } from './tree';

/**
 * The search of Schnorr and Euchner (1994), as in Al Borno 2011, Algorithm 2.1.1: depth first, each level's
 * integers in order of distance from its center, inside a radius that shrinks as points are found.
 *
 * Pauses after `limit` nodes; the next call carries on from there.
 */
export function schnorrEuchner(tree: Tree, candidates: Candidates, limit: i32): Outcome {
  const root = tree.root;
  const top = tree.top;
  const leaf = tree.leaf;
  const dual = tree.dual;
  // The objective is zero only on the path to the origin, and is never negative.
  const originPath: f64 = tree.symmetric ? 0 : -1;
  let outcome = Outcome.Finished;
  let left = limit;
  let level = tree.current;
  let center = level.center;
  let value = level.value;
  let above = level.above;

  while (true) {
    const error = value - center;
    const norm = above + level.weight * error * error;
    if (norm <= level.bound) {
      level.value = value;
      if (left === 0) {
        outcome = Outcome.Paused;
        break;
      }
      left--;
      level.nodes++;
      if (level !== leaf) {
        // Down, to the nearest integer.
        const offset = dual ? error : value - level.float;
        level.offset = offset;
        level = level.child;
        above = norm;
        center = level.sumCenter(root, offset);
        value = nearest(center);
        level.above = above;
        level.center = center;
        level.step = copysign<f64>(1, center - value);
        continue;
      }
      if (norm !== originPath && !candidates.offer(tree, norm)) {
        outcome = Outcome.Crowded;
        break;
      }
    } else {
      // Up: the remaining integers of this level are farther still.
      if (level === top) break;
      level = level.parent;
    }
    // Sideways, to the next nearest integer.
    const step = level.step;
    center = level.center;
    above = level.above;
    value = level.value + (above === originPath ? 1 : step);
    level.step = -step - copysign<f64>(1, step);
  }
  tree.current = level;
  tree.visited = limit - left;
  return outcome;
}
