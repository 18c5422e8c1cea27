import { Outcome } from '../codes';
import { Lanes } from '../core/vector';
import { Candidates } from './candidates';
import { Tree } from './tree';

/**
 * The search of Schnorr and Euchner (1994), as in Al Borno 2011, Algorithm 2.1.1: depth first, each level's
 * integers in order of distance from its center, inside a radius that shrinks as points are found.
 *
 * Pauses after `limit` nodes; the next call carries on from there.
 */
export function schnorrEuchner(tree: Tree, candidates: Candidates, limit: i32): Outcome {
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
  let step = level.step;
  let fallback = level.fallback;

  while (true) {
    const error = value - center;
    const norm = above + level.weight * error * error;
    if (norm <= level.bound) {
      level.center = center;
      level.value = value;
      level.above = above;
      level.step = step;
      level.fallback = fallback;
      if (left === 0) {
        outcome = Outcome.Paused;
        break;
      }
      left--;
      level.nodes++;
      // Deciding now whether to come back here saves testing every level on the way up.
      const nextError = step - abs(error);
      fallback = above + level.weight * nextError * nextError <= level.bound ? level : fallback;
      if (level !== leaf) {
        // Down, to the nearest integer.
        const offset = dual ? error : value - level.float;
        level.offset = offset;
        center = level.childCenter(offset);
        value = nearest(center);
        above = norm;
        step = 1;
        level = level.child;
        continue;
      }
      if (norm !== originPath && !candidates.offer(tree, norm)) {
        outcome = Outcome.Crowded;
        break;
      }
    }
    // Back up, and sideways to the next nearest integer.
    if (!fallback) break;
    level = fallback;
    fallback = level.fallback;
    center = level.center;
    above = level.above;
    step = level.step;
    value = level.value;
    level.touch();
    if (above === originPath) {
      value++;
    } else {
      value -= Lanes.withSign(step, value - center);
      step++;
    }
  }
  tree.current = level;
  tree.visited = limit - left;
  return outcome;
}
