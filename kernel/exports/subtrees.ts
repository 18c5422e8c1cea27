// One search cut into subtrees, for several threads to share. Each thread holds a copy of the whole state.
import { Outcome } from '../codes';
import { mark, release } from '../core/arena';
import { Problem } from '../problem/problem';
import { Candidates } from '../search/candidates';
import { schnorrEuchner } from '../search/schnorr-euchner';

const PATHS = memory.data(4, 4);

/** One level deeper seldom multiplies the subtrees by more than this. */
const ROOM_FACTOR = 64;

/**
 * Lists the paths down to the first depth that has at least `wanted` inside the radius. They are the points of the
 * tree cut off there, so they come out best first, which puts the largest subtrees first.
 * Returns their number, or 0 if no depth suits. The search under way is lost.
 */
export function splitTree(wanted: i32): i32 {
  const problem = Problem.current;
  const radius = problem.candidates.radius;
  const room = ROOM_FACTOR * wanted;
  for (let depth = 1; depth < problem.size; depth++) {
    const top = mark();
    const paths = Candidates.make(depth, i32.MAX_VALUE, room, radius);
    problem.tree.rewind(depth, radius);
    if (schnorrEuchner(problem.tree, paths, room * depth) !== Outcome.Finished) return 0;
    if (paths.count >= wanted) {
      paths.sort();
      store<Candidates>(PATHS, paths);
      return paths.count;
    }
    release(top);
  }
  return 0;
}

/** Confines the search, which must not be symmetric, to one subtree. The points found so far are kept. */
export function enterSubtree(index: i32): void {
  const problem = Problem.current;
  const paths = load<Candidates>(PATHS);
  problem.tree.rewind(problem.size, problem.candidates.radius);
  for (let depth = 0; depth < paths.size; depth++) problem.tree.choose(paths.point(index)[depth]);
}

/** Takes on the radius that another thread has reached, if it is smaller. */
export function tightenRadius(radius: f64): void {
  const problem = Problem.current;
  if (radius >= problem.candidates.radius) return;
  problem.candidates.radius = radius;
  problem.tree.setRadius(radius);
}
