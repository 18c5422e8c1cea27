// The search of Al Borno 2011, Algorithm 5.1.1, for a box, an ellipsoid, or both.
//
// Beside the tree's own weight·(z − center)², a level may cost two more terms, neither negative inside the box:
// 2h·(z − anchor), from the continuous relaxation, and μ·(z − lower)(upper − z), which cancels a ridge.
// A leaf may cost λ·(α² − ‖Rz‖²) as well, which cancels rows √λ·A that were added to pull the target into the ellipsoid.
import { Outcome, Walk } from '../codes';
import { allocate, create } from '../core/arena';
import { EPSILON, makeReals, Reals } from '../core/arrays';
import { dot } from '../core/vector';
import { Candidates } from '../search/candidates';
import { Tree } from '../search/tree';
import { Ellipsoid } from './ellipsoid';

/** What the constraints make of one level. */
@unmanaged
export class Interval {
  /** The box, in the tree's coordinates. */
  lower: f64;
  upper: f64;
  /** h, and the bound that it belongs to. */
  pull: f64;
  anchor: f64;
  /** μ, and the middle and half width of the box. All zero without a ridge. */
  ridge: f64;
  middle: f64;
  half: f64;
  /** ȳₖ, and the length of ȳ from this level down. Zero unless the stronger bound is in use. */
  target: f64;
  tail: f64;

  /** The real value that costs least. The cost only grows from there, either way. */
  cheapest: f64;
  /** The integers still to try: `down` to `low`, and `up` to `high`. */
  low: f64;
  down: f64;
  up: f64;
  high: f64;
  /** bₖ of eq. 5.7. */
  shift: f64;
  /** The part of ‖Rz‖² owed to the levels above, and what rounding may have done to its root. */
  used: f64;
  drift: f64;
  /** sₖ of eq. 5.8, erring on the large side. */
  slack: f64;

  @inline get child(): Interval {
    return changetype<Interval>(changetype<usize>(this) + offsetof<Interval>());
  }
}

@unmanaged
export class ConstrainedSearch {
  tree: Tree;
  ellipsoid: Ellipsoid | null;
  /** λ, in the tree's units for each of the ellipsoid's. */
  price: f64;
  /**
   * Whether to prune by the stronger bound, for an objective ‖ȳ − Rz‖² with the ellipsoid's own R: with slack s left,
   * the levels below cost at least max(0, ‖their part of ȳ‖ − √s)².
   */
  looksAhead: bool;
  /** The least norm offered so far. */
  least: f64;
  private depth: i32;
  private intervals: usize;
  /** z, by depth. */
  private values: Reals;

  /** The intervals are left for the caller to fill. */
  static make(tree: Tree): ConstrainedSearch {
    const search = create<ConstrainedSearch>();
    const bytes = (tree.size + 1) * offsetof<Interval>();
    search.tree = tree;
    search.ellipsoid = null;
    search.price = 0;
    search.looksAhead = false;
    search.intervals = allocate(bytes);
    memory.fill(search.intervals, 0, bytes);
    search.values = makeReals(tree.size);
    return search;
  }

  @inline interval(depth: i32): Interval {
    return changetype<Interval>(this.intervals + depth * offsetof<Interval>());
  }

  /** Once the tree is rewound. Every norm will include `base`. */
  start(base: f64, walk: Walk): void {
    this.least = Infinity;
    this.tree.root.above = base;
    this.enter(0, walk, Infinity);
  }

  /** Pauses after `limit` nodes; the next call carries on from there. Babai and rounding end at their first point. */
  run(candidates: Candidates, walk: Walk, limit: i32): Outcome {
    const tree = this.tree;
    const ellipsoid = this.ellipsoid;
    tree.visited = 0;
    while (true) {
      const depth = this.depth;
      const level = tree.level(depth);
      const interval = this.interval(depth);
      const canRise = interval.up <= interval.high;
      const canFall = interval.down >= interval.low;
      if (!canRise && !canFall) {
        if (depth === 0) return Outcome.Finished;
        this.depth--;
        continue;
      }

      const rising = canRise && (!canFall || interval.up + interval.down <= 2 * interval.cheapest);
      const value = rising ? interval.up : interval.down;
      const error = value - level.center;
      const inside = value - interval.middle;
      let norm = level.above + level.weight * error * error + 2 * interval.pull * (value - interval.anchor);
      norm += interval.ridge * (interval.half - inside) * (interval.half + inside);
      let ahead: f64 = 0;
      const next = interval.child;
      if (ellipsoid) {
        const length = ellipsoid.rows[depth][depth] * value + interval.shift;
        next.used = interval.used + length * length;
        next.drift = interval.drift + ellipsoid.errors[depth] * abs(value);
        const radius = ellipsoid.radius + next.drift;
        next.slack = radius * radius - next.used;
        if (next.tail > 0) ahead = max<f64>(next.tail - sqrt(max<f64>(next.slack, 0)), 0);
      }

      const promising = norm + ahead * ahead <= candidates.radius;
      if (!promising && (!rising || value >= interval.cheapest)) {
        // Without the stronger bound the cost is symmetric, and the other side is no better.
        if (rising || !this.looksAhead) interval.high = -Infinity;
        if (!rising || !this.looksAhead) interval.low = Infinity;
        continue;
      }
      if (tree.visited === limit) return Outcome.Paused;
      tree.visited++;
      level.nodes++;
      if (rising) interval.up++;
      else interval.down--;
      if (!promising || next.slack < 0) continue;

      this.values[depth] = value;
      tree.current = level;
      tree.choose(value);
      if (level !== tree.leaf) {
        level.child.above = norm;
        this.enter(depth + 1, walk, candidates.radius);
        continue;
      }
      if (ellipsoid && this.price > 0) norm += this.price * (ellipsoid.radius * ellipsoid.radius - next.used);
      if (norm > candidates.radius) continue;
      this.least = min(this.least, norm);
      if (!candidates.offer(tree, norm)) return Outcome.Crowded;
      if (walk >= Walk.Babai) return Outcome.Finished;
    }
  }

  /** Finds the level's integers, and where among them to start. */
  private enter(depth: i32, walk: Walk, radius: f64): void {
    this.depth = depth;
    const level = this.tree.level(depth);
    const interval = this.interval(depth);
    const ellipsoid = this.ellipsoid;
    let low = interval.lower;
    let high = interval.upper;
    let cheapest = level.center;
    if (interval.pull !== 0 || interval.ridge !== 0) {
      // A ridge may be all of the weight. The cost is then a line, which this treats as a very flat parabola.
      const curvature = max(level.weight - interval.ridge, EPSILON * level.weight);
      cheapest += (interval.ridge * (cheapest - interval.middle) - interval.pull) / curvature;
    }

    if (ellipsoid) {
      const diagonal = ellipsoid.rows[depth][depth];
      const shift = dot(ellipsoid.rows[depth], this.values, depth);
      const reach = sqrt(interval.slack);
      interval.shift = shift;
      if (diagonal > 0) {
        // Eq. 5.9, widened by what this level's own rounding may add to the slack.
        const drift = (ellipsoid.errors[depth] * (reach + abs(shift))) / diagonal;
        const widened = sqrt(interval.slack + drift * (2 * (ellipsoid.radius + interval.drift) + drift));
        low = max(low, ceil((-widened - shift) / diagonal));
        high = min(high, floor((widened - shift) / diagonal));
        if (reach < interval.tail) cheapest = (interval.target * (reach / interval.tail) - shift) / diagonal;
      }
    }

    if (walk === Walk.Rounding) cheapest = level.float;
    // Pohst starts at the low end, once there is a radius to give it one.
    const ascending = walk === Walk.Pohst && radius < Infinity;
    if (ascending) low = max(low, floor(level.center - sqrt(max<f64>(radius - level.above, 0) / level.weight)));
    interval.cheapest = cheapest;
    interval.low = low;
    interval.high = high;
    interval.up = ascending ? low : max(low, min(ceil(cheapest), high + 1));
    interval.down = interval.up - 1;
  }
}
