import { allocate, create } from '../core/arena';
import { Integers, makeIntegers, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { Lanes } from '../core/vector';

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
  /** How far from `value` the next nearest integer lies, on the other side of the center. */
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
  /** This level's term in the block that holds its child. */
  term: Term;
  /** The child's lane of that term. */
  lane: Term;
  /** The first level of the next block. */
  gate: Level;
  /** In a gate: the highest level whose offset has changed since the block was last summed. */
  stale: Level;
  /** The deepest level above whose next integer is inside the radius, if any. */
  fallback: Level | null;

  @inline get parent(): Level {
    return changetype<Level>(changetype<usize>(this) - LEVEL_BYTES);
  }

  @inline get child(): Level {
    return changetype<Level>(changetype<usize>(this) + LEVEL_BYTES);
  }

  /** Notes that this level's offset is about to change. */
  @inline touch(): void {
    this.gate.spoilFrom(this);
  }

  @inline spoilFrom(level: Level): void {
    this.stale = changetype<Level>(min(changetype<usize>(this.stale), changetype<usize>(level)));
  }

  /**
   * The child's center, given this level's offset. Partial sums are kept, and only those that have changed are redone
   * (Ghasemmehdi and Agrell 2011), but for a block of centers at once: most steps then need no loop.
   */
  @inline childCenter(offset: f64): f64 {
    const gate = this.gate;
    const term = this.term;
    if (gate === this.child) {
      const stale = gate.stale;
      gate.gate.spoilFrom(stale);
      gate.stale = this;
      term.catchUp(stale, this);
    }
    const lane = this.lane;
    const center = lane.before + lane.coefficient * offset;
    term.add(f64x2.splat(offset));
    return center;
  }

  @inline at(depth: i32): Level {
    return changetype<Level>(changetype<usize>(this) + <usize>depth * LEVEL_BYTES);
  }
}

const LEVEL_BYTES: usize = 128;

/** Levels in a block. */
const BLOCK = 8;

const TERM_BYTES: usize = 16 * BLOCK;

/** What level j adds to the centers of one block: the eight mₖⱼ, then the eight sums of floatₖ and the terms before. */
@unmanaged
class Term {
  @inline get coefficient(): f64 {
    return load<f64>(changetype<usize>(this));
  }

  @inline get before(): f64 {
    return load<f64>(changetype<usize>(this), 8 * BLOCK);
  }

  @inline at(index: i32): Term {
    return changetype<Term>(changetype<usize>(this) + <usize>index * TERM_BYTES);
  }

  /** Passes the sums on to the next term. */
  @inline add(offset: v128): void {
    const at = changetype<usize>(this);
    v128.store(at, Lanes.addProduct(v128.load(at, 64), v128.load(at, 0), offset), 192);
    v128.store(at, Lanes.addProduct(v128.load(at, 80), v128.load(at, 16), offset), 208);
    v128.store(at, Lanes.addProduct(v128.load(at, 96), v128.load(at, 32), offset), 224);
    v128.store(at, Lanes.addProduct(v128.load(at, 112), v128.load(at, 48), offset), 240);
  }

  /** Redoes the sums up to this term, which is that of `last`, from the term of `first` on. Terms and levels are one size. */
  @inline catchUp(first: Level, last: Level): void {
    let at = changetype<usize>(this) - (changetype<usize>(last) - changetype<usize>(first));
    let a = v128.load(at, 64);
    let b = v128.load(at, 80);
    let c = v128.load(at, 96);
    let d = v128.load(at, 112);
    for (let level = first; level !== last; level = level.child, at += TERM_BYTES) {
      const offset = f64x2.splat(level.offset);
      a = Lanes.addProduct(a, v128.load(at, 0), offset);
      b = Lanes.addProduct(b, v128.load(at, 16), offset);
      c = Lanes.addProduct(c, v128.load(at, 32), offset);
      d = Lanes.addProduct(d, v128.load(at, 48), offset);
      v128.store(at, a, 192);
      v128.store(at, b, 208);
      v128.store(at, c, 224);
      v128.store(at, d, 240);
    }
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
    const blocks = (capacity + BLOCK - 1) / BLOCK;
    tree.root = changetype<Level>(allocate(<u64>(blocks * BLOCK + 1) * LEVEL_BYTES));
    tree.terms = changetype<Term>(allocate(<u64>((blocks * (blocks + 1)) / 2) * BLOCK * TERM_BYTES));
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
    const size = to - from;
    this.size = size;
    this.dual = dual;
    this.symmetric = false;
    let terms = this.terms;
    for (let first = 0; first < size; first += BLOCK) {
      const end = min(first + BLOCK, size);
      for (let depth = first; depth < end; depth++) {
        const level = this.level(depth);
        const position = dual ? from + depth : to - 1 - depth;
        this.labels[depth] = basis.label(position);
        level.weight = dual ? 1 / basis.d[position] : basis.d[position];
        level.float = 0;
        level.share = 1;
        level.gate = this.level(first + BLOCK);
        if (depth === 0) continue;
        level.parent.term = terms.at(depth - 1);
        level.parent.lane = changetype<Term>(changetype<usize>(terms.at(depth - 1)) + 8 * (depth - first));
      }
      if (dual) Tree.copyColumns(terms, basis.columns.from(from + first), from, end - 1);
      else Tree.copyRows(terms, basis, to - 1, first, end);
      terms = terms.at(first + BLOCK);
    }
  }

  /** Lane i of term j is entry `start` + j of column i. */
  private static copyColumns(terms: Term, columns: Vectors, start: i32, count: i32): void {
    for (let lane = 0; lane < BLOCK; lane += 2) {
      let even = columns[lane].from(start).address;
      let odd = columns[lane + 1].from(start).address;
      let at = changetype<usize>(terms) + 8 * lane;
      for (const end = changetype<usize>(terms.at(count)); at < end; at += 2 * TERM_BYTES, even += 16, odd += 16) {
        v128.store(at, v128.shuffle<f64>(v128.load(even), v128.load(odd), 0, 2));
        v128.store(at, v128.shuffle<f64>(v128.load(even), v128.load(odd), 1, 3), TERM_BYTES);
      }
    }
  }

  /** The same for a basis, whose depths count back from position `last`. */
  private static copyRows(terms: Term, basis: Basis, last: i32, first: i32, end: i32): void {
    for (let j = 0; j < end - 1; j++) {
      const coefficients = changetype<Reals>(terms.at(j));
      for (let lane = 0; lane < BLOCK; lane++) {
        coefficients[lane] = first + lane < end ? -basis.u(last - first - lane, last - j) : 0;
      }
    }
  }

  /** `floats` is indexed by label. */
  aim(floats: Reals): void {
    for (let depth = 0; depth < this.size; depth++) this.level(depth).float = floats[this.labels[depth]];
  }

  /** Back to the root, with its nearest integer next. The search will end at depth `size`, and stay within `radius`. */
  rewind(size: i32, radius: f64): void {
    let terms = this.terms;
    for (let first = 0; first < size; first += BLOCK) {
      const floats = changetype<Reals>(terms).from(BLOCK);
      for (let lane = 0; lane < BLOCK; lane++) {
        const level = this.level(first + lane);
        const used = first + lane < size;
        floats[lane] = used ? level.float : 0;
        level.nodes = 0;
        level.bound = used ? radius * level.share : 0;
      }
      this.level(first).stale = this.root;
      terms = terms.at(first + BLOCK);
    }
    this.leaf = this.level(size - 1);
    this.enter(this.root, this.root.float, 0);
  }

  setRadius(radius: f64): void {
    for (let level = this.root, end = this.leaf.child; level !== end; level = level.child) {
      level.bound = radius * level.share;
    }
  }

  /** Fixes the current level at `value` for good, and moves below it unless it is the leaf. Returns the objective so far. */
  choose(value: f64): f64 {
    const level = this.current;
    const error = value - level.center;
    const norm = level.above + level.weight * error * error;
    level.value = value;
    level.offset = this.dual ? error : value - level.float;
    level.touch();
    if (level !== this.leaf) this.enter(level.child, level.childCenter(level.offset), norm);
    return norm;
  }

  private enter(level: Level, center: f64, above: f64): void {
    level.center = center;
    level.above = above;
    level.value = nearest(center);
    level.step = 1;
    level.fallback = null;
    this.current = level;
  }
}
