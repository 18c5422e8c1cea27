import { create } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { fill } from '../core/vector';

/** The integer of [lower, upper] that is nearest to `center`. */
export function nearestIn(center: f64, lower: f64, upper: f64): f64 {
  return max(lower, min(upper, nearest(center)));
}

/** The next nearest, or the only one. */
export function secondNearestIn(center: f64, lower: f64, upper: f64): f64 {
  const first = nearestIn(center, lower, upper);
  if (lower === upper) return first;
  return first === lower || (first < upper && center > first) ? first + 1 : first - 1;
}

/** Whole-number bounds on the unknowns, which may be infinite. Everything is indexed by label. */
@unmanaged
export class Box {
  lower: Reals;
  upper: Reals;
  /** √μ, where a row √μ·(x − middle of the interval) has been added to a design that lacks rank. */
  ridge: Reals;
  /** Half the Lagrange multiplier of the continuous relaxation: positive at a lower bound, negative at an upper one. */
  pull: Reals;

  /** `lower`, `upper` and `ridge` lie end to end, for JavaScript to fill. */
  static make(size: i32): Box {
    const box = create<Box>();
    box.lower = makeReals(4 * size);
    box.upper = box.lower.from(size);
    box.ridge = box.upper.from(size);
    box.pull = box.ridge.from(size);
    fill(box.pull, 0, size);
    return box;
  }

  @inline isBounded(label: i32): bool {
    return this.lower[label] > -Infinity || this.upper[label] < Infinity;
  }

  /** The bound that `pull` belongs to, or zero if there is no pull. */
  anchor(label: i32): f64 {
    const pull = this.pull[label];
    return pull > 0 ? this.lower[label] : pull < 0 ? this.upper[label] : 0;
  }
}
