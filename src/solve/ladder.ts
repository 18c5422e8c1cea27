// How `auto` reduces beyond LLL: deep insertions, then one BKZ tour at each of a growing series of block sizes.
// All costs are in nodes, so that reduction and search can be weighed against each other, and no clock decides anything.
import { FLOPS_PER_NODE } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { runMethod } from '../engine/reduction.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';

const DELTA = 0.99;
const INSERTION_DEPTH = 8;

const FIRST_BLOCK = 10;
const BLOCK_STEP = 2;

/** A tour cannot pause, and at this size it takes up to a tenth of a second. */
const LARGEST_BLOCK = 36;

/** Reduction may always take this share of the predicted search. */
const SURE_SHARE = 1 / 40;

/** It may take this share while it keeps saving more than it costs. */
const EARNED_SHARE = 1 / 4;

/** One tour's gain is erratic, so the last few are judged together. */
const TOURS_JUDGED = 4;

/** The nearest point lies a little beyond the radius of a ball that holds one point on average. */
const RADIUS_MARGIN = 1.05;

export class Ladder {
  /** What all the rungs so far have cost. */
  cost = 0;
  private readonly size: number;
  /** The squared radius of a ball that holds one lattice point on average. */
  private readonly gaussianRadius: number;
  /** The cost so far and the predicted search, before each rung. */
  private readonly history: { cost: number; predicted: number }[] = [];
  /** The factor by which the last tour of each side shrank the search: the basis's own side, then the other. */
  private readonly gains = [Infinity, Infinity];

  constructor(size: number) {
    this.size = size;
    let logVolume = 0;
    for (let depth = 0; depth < size; depth++) logVolume += Math.log(kernel.weightAtDepth(depth));
    this.gaussianRadius = (Math.exp(logVolume / size) * size * (Math.PI * size) ** (1 / size)) / (2 * Math.PI * Math.E);
  }

  /** The radius that a search for `count` points, now at `radius`, is likely to end with. */
  likelyRadius(radius: number, count: number): number {
    return Math.min(radius, RADIUS_MARGIN * this.gaussianRadius * count ** (2 / this.size));
  }

  /** Whether another rung is likely to pay, against a search of `predicted` nodes. */
  pays(predicted: number): boolean {
    const { history, cost } = this;
    if (cost < SURE_SHARE * predicted) return true;
    const before = history[Math.max(history.length - TOURS_JUDGED, 0)];
    return cost < EARNED_SHARE * predicted && before.predicted - predicted > cost - before.cost;
  }

  /** Takes the next rung, spending at most `allowance`, and returns its method. The tree must then be planted again. */
  climb(radius: number, allowance: number): ReductionName {
    const { size, history, gains } = this;
    const predicted = kernel.predictedNodes(radius);
    const tours = history.length - 1;
    const method = tours < 0 ? 'deep-lll' : 'bkz';
    const maxFlops = FLOPS_PER_NODE * allowance;
    const flops = kernel.flops();
    history.push({ cost: this.cost, predicted });

    const side = gains[1] > gains[0] ? 1 : 0;
    if (method === 'deep-lll') {
      runMethod(METHODS[method], { delta: DELTA, depth: INSERTION_DEPTH, maxFlops }, size);
    } else {
      const blockSize = Math.min(FIRST_BLOCK + BLOCK_STEP * tours, LARGEST_BLOCK);
      if (side === 1) kernel.dualize();
      runMethod(METHODS[method], { delta: DELTA, blockSize, maxIterations: 1, maxFlops }, size);
      if (side === 1) kernel.dualize();
    }
    // A side that has stopped gaining is still tried in its turn, since the other's work may have opened a way.
    if (method === 'bkz') gains[side] = Math.min(predicted / kernel.predictedNodes(radius), 2) || 0;
    gains[1 - side] *= 1.02;
    // Even a rung that finds nothing has looked at every entry.
    this.cost += (kernel.flops() - flops) / FLOPS_PER_NODE + size * size;
    return method;
  }

  /** Whether the largest blocks have had their tours. */
  get atTop(): boolean {
    return FIRST_BLOCK + BLOCK_STEP * (this.history.length - 1 - 2 * TOURS_JUDGED) > Math.min(LARGEST_BLOCK, this.size);
  }
}
