import { allocate, create } from '../core/arena';
import { Integers, makeIntegers, Reals } from '../core/arrays';
import { Basis } from '../core/basis';

/**
 * One depth of the tree. The objective is Σ weight·(value − center)², and each center depends on the levels above:
 *
 *   centerₖ = floatₖ + Σⱼ mₖⱼ·offsetⱼ over j < k
 *
 * For a covariance m = u and offset = value − center (Al Borno 2011, eq. 3.17).
 * For a basis m = −u and offset = value − float (Xie, Chang and Al Borno 2011, eq. 8).
 */
@unmanaged
export class Level {
  center: f64;
  /** The integer being tried. */
  value: f64;
  /** What to add to `value` for the next nearest integer. */
  step: f64;
  /** The part of the objective owed to the levels above. */
  above: f64;
  weight: f64;
  /** The most that the objective may be, down to and including this level. */
  bound: f64;
  float: f64;
  offset: f64;
  /** `bound` as a share of the radius: 1, except in a pruned search. */
  share: f64;
  nodes: i64;
  /** One `Term` for each level above, and one for the total. */
  terms: Term;
  /** The first level whose offset has changed since this center was last summed. */
  stale: i32;
  depth: i32;

  @inline get parent(): Level {
    return changetype<Level>(changetype<usize>(this) - LEVEL_BYTES);
  }

  @inline get child(): Level {
    return changetype<Level>(changetype<usize>(this) + LEVEL_BYTES);
  }

  /**
   * Sums the center, given the parent's offset. The partial sums are kept, and only those
   * that have changed are redone (Ghasemmehdi and Agrell 2011).
   */
  @inline sumCenter(root: Level, parentOffset: f64): f64 {
    const stale = this.stale;
    const parent = this.parent;
    const child = this.child;
    let term = this.terms.at(stale);
    let sum = term.before;
    for (let level = root.at(stale); level !== parent; level = level.child) {
      sum += term.coefficient * level.offset;
      term = term.at(1);
      term.before = sum;
    }
    child.stale = min(child.stale, stale);
    this.stale = this.depth - 1;
    return sum + term.coefficient * parentOffset;
  }

  @inline at(depth: i32): Level {
    return changetype<Level>(changetype<usize>(this) + <usize>depth * LEVEL_BYTES);
  }
}

const LEVEL_BYTES: usize = 96;

@unmanaged
class Term {
  /** mₖⱼ */
  coefficient: f64;
  /** floatₖ and the terms before this one. */
  before: f64;

  @inline at(index: i32): Term {
    return changetype<Term>(changetype<usize>(this) + ((<usize>index) << 4));
  }
}

/** A basis laid out for searching, root first, with the place that the search has reached. */
@unmanaged
export class Tree {
  size: i32;
  /** Whether offsets are measured from the centers, as for a covariance. */
  dual: bool;
  /** Whether the target is the origin, which is then skipped, along with one of each pair ±z. */
  symmetric: bool;
  /** The label of the basis vector at each depth. */
  labels: Integers;
  root: Level;
  /** The search keeps to the subtree under this level's parent. */
  top: Level;
  /** Points are complete at this level. */
  leaf: Level;
  /** Its `value` is the next node to try. */
  current: Level;
  /** Nodes found inside the radius by the last slice. */
  visited: i32;
  private terms: Term;

  static make(capacity: i32): Tree {
    const tree = create<Tree>();
    tree.labels = makeIntegers(capacity);
    tree.root = changetype<Level>(allocate(<u64>(capacity + 1) * LEVEL_BYTES));
    tree.terms = changetype<Term>(allocate(<u64>capacity * (capacity + 1) * 8 + 16));
    return tree;
  }

  @inline level(depth: i32): Level {
    return this.root.at(depth);
  }

  /**
   * Lays out positions `from` to `to` − 1 of the basis, projected away from those before, with the origin as target.
   * With `dual` the objective is that of a covariance, and the first position is the root; otherwise the last is.
   */
  load(basis: Basis, from: i32, to: i32, dual: bool): void {
    this.size = to - from;
    this.dual = dual;
    this.symmetric = false;
    let terms = this.terms;
    for (let depth = 0; depth < to - from; depth++) {
      const k = dual ? from + depth : to - 1 - depth;
      const level = this.level(depth);
      this.labels[depth] = basis.label(k);
      level.depth = depth;
      level.weight = dual ? 1 / basis.d[k] : basis.d[k];
      level.float = 0;
      level.share = 1;
      level.terms = terms;
      if (dual) {
        const column = basis.columns[k].from(from);
        for (let j = 0; j < depth; j++) terms.at(j).coefficient = column[j];
      } else {
        for (let j = 0; j < depth; j++) terms.at(j).coefficient = -basis.u(k, to - 1 - j);
      }
      terms = terms.at(depth + 1);
    }
  }

  /** `floats` is indexed by label. */
  aim(floats: Reals): void {
    for (let depth = 0; depth < this.size; depth++) this.level(depth).float = floats[this.labels[depth]];
  }

  /** Back to the root, with its nearest integer next. The search will end at depth `size`, and stay within `radius`. */
  rewind(size: i32, radius: f64): void {
    for (let depth = 0; depth < size; depth++) {
      const level = this.level(depth);
      level.terms.before = level.float;
      level.stale = 0;
      level.nodes = 0;
      level.bound = radius * level.share;
    }
    this.top = this.root;
    this.leaf = this.level(size - 1);
    this.enter(this.root, this.root.float, 0);
  }

  setRadius(radius: f64): void {
    for (let level = this.root, end = this.leaf.child; level !== end; level = level.child) {
      level.bound = radius * level.share;
    }
  }

  /** Fixes the current level at `value`, and moves below it unless it is the leaf. Returns the objective so far. */
  choose(value: f64): f64 {
    const level = this.current;
    const error = value - level.center;
    const norm = level.above + level.weight * error * error;
    level.value = value;
    level.offset = this.dual ? error : value - level.float;
    if (level !== this.leaf) this.enter(level.child, level.child.sumCenter(this.root, level.offset), norm);
    return norm;
  }

  private enter(level: Level, center: f64, above: f64): void {
    level.center = center;
    level.above = above;
    level.value = nearest(center);
    level.step = copysign<f64>(1, center - level.value);
    this.current = level;
  }
}
