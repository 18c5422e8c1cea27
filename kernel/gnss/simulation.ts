import { Fixing, Outcome } from '../codes';
import { create } from '../core/arena';
import { makeReals, Reals, Run } from '../core/arrays';
import { Basis } from '../core/basis';
import { expired } from '../core/host';
import { dot, largestMagnitude } from '../core/vector';
import { babai } from '../search/approximate';
import { Candidates } from '../search/candidates';
import { schnorrEuchner } from '../search/schnorr-euchner';
import { Tree } from '../search/tree';
import { fillNormal } from './normal';

/** Nodes between two looks at the clock, inside one draw. */
const SLICE_NODES: f64 = 262144;

/** Keeps the true vector inside a radius that was computed from it by another route. */
const RADIUS_MARGIN: f64 = 1 + 1e-6;

/** Only a model too weak for doubles to tell its points apart fills this, and any of them then serves. */
const ROOM = 8;

/** Bootstraps, and returns the least aperture β that would accept the result: twice the largest residual. */
export function leastAperture(tree: Tree): f64 {
  babai(tree);
  let largest: f64 = 0;
  for (let k = 0; k < tree.size; k++) largest = max(largest, abs(tree.level(k).value - tree.level(k).center));
  return 2 * largest;
}

/** Positions that are fixed together, given that all before them were fixed rightly. */
@unmanaged
class Block {
  from: i32;
  tree: Tree;
  candidates: Candidates;
}

/**
 * Draws floats from N(0, UᵀDU), so that the true integers are zero, and fixes them.
 *
 * The verdict on a draw is one number, negative if the integers are wrong. Its size is what an acceptance test sees:
 * the ratio F₂/F₁ for a search, 1/β for bootstrapping, and infinity for rounding.
 */
@unmanaged
export class Simulation {
  basis: Basis;
  fixing: Fixing;
  /** The ratio of a right draw matters only up to here. */
  threshold: f64;
  key: u64;
  nodesLeft: f64;
  /** √dₖ, in cycles. */
  private deviations: Reals;
  /** The error of each float, given those before it. */
  private errors: Reals;
  private floats: Reals;
  private blocks: Run<Block>;
  private blockCount: i32;

  static make(basis: Basis, scale: f64, fixing: Fixing, threshold: f64, key: u64): Simulation {
    const simulation = create<Simulation>();
    simulation.basis = basis;
    simulation.fixing = fixing;
    simulation.threshold = threshold;
    simulation.key = key;
    simulation.deviations = makeReals(basis.size);
    simulation.errors = makeReals(basis.size);
    simulation.floats = makeReals(basis.size);
    simulation.blocks = Run.make<Block>(basis.size);
    simulation.blockCount = 0;
    for (let k = 0; k < basis.size; k++) simulation.deviations[k] = sqrt(basis.d[k]) / scale;
    return simulation;
  }

  addBlock(from: i32, to: i32): void {
    const block = create<Block>();
    block.from = from;
    block.tree = Tree.make(to - from);
    block.tree.load(this.basis, from, to, true);
    block.candidates = Candidates.make(to - from, 2, ROOM, Infinity);
    this.blocks[this.blockCount++] = block;
  }

  /** The verdict on one draw, or zero if the budget ended first. */
  judge(draw: u64): f64 {
    const size = this.basis.size;
    // Drawing a float is charged as a node, so that the budget also bounds estimators that never search.
    if (this.nodesLeft < size) return 0;
    this.nodesLeft -= size;
    fillNormal(this.errors, size, this.key, draw);
    let verdict: f64 = Infinity;
    for (let i = 0; i < this.blockCount && verdict > 0; i++) verdict = this.fix(this.blocks[i]);
    return verdict;
  }

  private fix(block: Block): f64 {
    const tree = block.tree;
    const from = block.from;
    const errors = this.errors.from(from);
    const floats = this.floats;
    let trueNorm: f64 = 0;
    for (let k = 0; k < tree.size; k++) {
      const level = tree.level(k);
      errors[k] *= this.deviations[from + k];
      trueNorm += level.weight * errors[k] * errors[k];
      floats[k] = dot(this.basis.columns[from + k].from(from), errors, k + 1);
      level.float = floats[k];
    }
    if (this.fixing === Fixing.Search) return this.search(block, trueNorm);
    if (this.fixing === Fixing.Rounding) return largestMagnitude(floats, tree.size) < 0.5 ? Infinity : -Infinity;
    return (largestMagnitude(errors, tree.size) < 0.5 ? 1 : -1) / leastAperture(tree);
  }

  /** The true vector bounds F₁ from the start, and F₂ as well if it is not the best. */
  private search(block: Block, trueNorm: f64): f64 {
    const tree = block.tree;
    const candidates = block.candidates;
    candidates.clear(this.threshold * trueNorm * RADIUS_MARGIN);
    tree.rewind(tree.size, candidates.radius);
    while (true) {
      const outcome = schnorrEuchner(tree, candidates, <i32>min(this.nodesLeft, SLICE_NODES));
      this.nodesLeft -= tree.visited;
      if (outcome !== Outcome.Paused) break;
      if (this.nodesLeft === 0 || expired()) return 0;
    }
    candidates.sort();
    if (candidates.count < 2) return Infinity;
    const ratio = candidates.norm(1) / candidates.norm(0);
    return largestMagnitude(candidates.point(0), tree.size) === 0 ? ratio : -ratio;
  }
}
