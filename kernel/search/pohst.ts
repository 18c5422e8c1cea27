import { Outcome } from '../codes';
import { EXACT_INTEGERS } from '../core/arrays';
import { Candidates } from './candidates';
import { Level, Tree } from './tree';

/** Moves to the low end of the level's interval (Al Borno 2011, eq. 3.22), less one in case rounding hides an integer. */
function startInterval(tree: Tree, level: Level): void {
  const reach = sqrt(max<f64>(level.bound - level.above, 0) / level.weight);
  level.value = tree.symmetric && level.above === 0 ? 0 : ceil(level.center - reach) - 1;
  // The zigzag step is not needed here, so zero marks a level whose interval has been started.
  level.step = 0;
}

/**
 * The enumeration of Fincke and Pohst (1985): depth first, each level's interval from its low end to its high end.
 * The radius must be finite from the start, and shrinks as points are found.
 *
 * Pauses after `limit` nodes; the next call carries on from there.
 */
export function pohst(tree: Tree, candidates: Candidates, limit: i32): Outcome {
  tree.visited = 0;
  while (true) {
    let level = tree.current;
    if (level.step !== 0) startInterval(tree, level);
    // An interval this wide holds more points than any room, and doubles could not step through it.
    if (level.value <= -EXACT_INTEGERS) return Outcome.Crowded;
    const error = level.value - level.center;
    const norm = level.above + level.weight * error * error;
    if (norm <= level.bound) {
      if (tree.visited === limit) return Outcome.Paused;
      tree.visited++;
      level.nodes++;
      tree.choose(level.value);
      if (level !== tree.leaf) continue;
      if (!(tree.symmetric && norm === 0) && !candidates.offer(tree, norm)) return Outcome.Crowded;
    } else if (error < 0) {
      // Still short of the interval, which may have shrunk since it was started.
      const tried = level.value;
      startInterval(tree, level);
      level.value = max(level.value, tried);
    } else {
      if (level === tree.root) return Outcome.Finished;
      level = level.parent;
      tree.current = level;
    }
    level.value++;
  }
}
