// What BKZ and KZ share. A block is a run of vectors, projected away from all the vectors before it.
import { FLOPS_PER_NODE, Outcome } from '../codes';
import { create, mark, release } from '../core/arena';
import { Integers, makeIntegers, Reals } from '../core/arrays';
import { Basis } from '../core/basis';
import { Candidates } from '../search/candidates';
import { schnorrEuchner } from '../search/schnorr-euchner';
import { Tree } from '../search/tree';
import { CLEARLY_LESS, lllStep, subtract } from './steps';

/** Nodes between two looks at the limits. */
const SLICE_NODES = 1 << 16;

/** LLL steps between two looks at the limits. */
const SLICE_STEPS = 4096;

/** Only the shortest vector is kept, so any room above one will do. */
const ROOM = 16;

@unmanaged
export class Blocks {
  private basis: Basis;
  private delta: f64;
  private blockSize: i32;
  private tree: Tree;
  /** Whether the block that starts at each position may hold a shorter vector than its first. */
  private unsettled: Integers;
  /** The vectors before this position are LLL-reduced. */
  private reduced: i32;

  static make(basis: Basis, delta: f64, blockSize: i32): Blocks {
    const blocks = create<Blocks>();
    blocks.basis = basis;
    blocks.delta = delta;
    blocks.blockSize = blockSize;
    blocks.tree = Tree.make(basis.size);
    blocks.unsettled = makeIntegers(basis.size);
    for (let k = 0; k < basis.size; k++) blocks.unsettled[k] = 1;
    blocks.reduced = 1;
    blocks.reduceUpTo(basis.size);
    return blocks;
  }

  /** Improves each block in turn, from the one at position `from`. Returns whether any changed. */
  tour(from: i32): bool {
    const basis = this.basis;
    let changed = false;
    for (let k = from; k < basis.size - 1 && basis.converged; k++) {
      const end = min(k + this.blockSize, basis.size);
      this.reduceUpTo(end);
      if (!this.unsettled[k]) continue;
      this.unsettled[k] = 0;
      if (this.improve(k, end)) changed = true;
    }
    return changed;
  }

  /** Brings the shortest vector of block [from, to) to its front, if it beats the one there by δ. Returns whether it did. */
  improve(from: i32, to: i32): bool {
    const top = mark();
    const coefficients = this.shortest(from, to);
    if (coefficients) this.insert(coefficients, from, to);
    release(top);
    this.reduceUpTo(to);
    return coefficients !== null;
  }

  /** Its coefficients, last vector first. If a limit ends the search, those of the best vector so far. */
  private shortest(from: i32, to: i32): Reals | null {
    const basis = this.basis;
    const tree = this.tree;
    const candidates = Candidates.make(to - from, 1, ROOM, this.delta * basis.d[from]);
    // Any one of several equally short vectors will do, so each find excludes its ties.
    candidates.quantum = (1 - CLEARLY_LESS) * basis.d[from];
    tree.load(basis, from, to, false);
    tree.symmetric = true;
    tree.rewind(to - from, candidates.radius);
    let outcome = Outcome.Paused;
    while (outcome === Outcome.Paused && basis.withinBudget()) {
      outcome = schnorrEuchner(tree, candidates, SLICE_NODES);
      basis.flops += FLOPS_PER_NODE * tree.visited;
    }
    candidates.sort();
    return candidates.count > 0 ? candidates.point(0) : null;
  }

  /** Euclid's algorithm on neighbouring coefficients, from the back, until the vector is the block's first. */
  private insert(coefficients: Reals, from: i32, to: i32): void {
    let last = coefficients[0];
    for (let k = to - 1; k > from; k--) {
      let before = coefficients[to - k];
      while (last !== 0) {
        const quotient = nearest(before / last);
        const remainder = before - quotient * last;
        subtract(this.basis, k, k - 1, -quotient);
        this.basis.swap(k);
        this.noteSwap(k);
        before = last;
        last = remainder;
      }
      last = before;
    }
    this.reduced = max(from, 1);
  }

  private reduceUpTo(end: i32): void {
    let k = this.reduced;
    for (let steps = 1; k < end && (steps % SLICE_STEPS !== 0 || this.basis.withinBudget()); steps++) {
      const next = lllStep(this.basis, k, this.delta);
      if (next <= k) this.noteSwap(k);
      k = next;
    }
    this.reduced = k;
  }

  /** A swap inside a block leaves its lattice alone. Only the two blocks that have an edge between k − 1 and k change. */
  private noteSwap(k: i32): void {
    this.unsettled[k] = 1;
    if (k >= this.blockSize) this.unsettled[k - this.blockSize] = 1;
  }
}
