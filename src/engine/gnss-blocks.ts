// Fixing a reduced covariance a block at a time, in the kernel that holds it. The floats must have been aimed at.
import type { Budget } from '../solve/budget.js';
import { integerOverflow } from './found.js';
import { Outcome } from './kernel.generated.js';
import { kernel, readVector, SLICE_NODES } from './kernel.js';

export interface FixedBlock {
  /** Of the candidates for this block alone, given the blocks before it. */
  readonly squaredNorms: number[];
  /** Whether rounding leaves no doubt that they are the best, in order, unless the budget is spent. */
  readonly certain: boolean;
}

function closeBlock(from: number, wanted: number, finished: boolean): FixedBlock {
  const count = kernel.closeBlock(from);
  const squaredNorms: number[] = [];
  let certain = finished && count === wanted;
  for (let i = 0; i < Math.min(count, wanted); i++) {
    const norm = kernel.blockNorm(i);
    if (i > 0 && norm - squaredNorms[i - 1] <= kernel.slackAt(norm)) certain = false;
    squaredNorms.push(norm);
  }
  return { squaredNorms, certain };
}

/** Fixes positions `from` to `to` − 1 by rounding. */
export function roundBlock(from: number, to: number): FixedBlock {
  kernel.openBlock(from, to, 1);
  kernel.approximate(true);
  return closeBlock(from, 1, false);
}

/** Fixes them at the best of `wanted` candidates. */
export function searchBlock(from: number, to: number, wanted: number, budget: Budget): FixedBlock {
  kernel.openBlock(from, to, wanted);
  let outcome: Outcome;
  do {
    outcome = kernel.searchSchnorrEuchner(budget.allow(SLICE_NODES));
    budget.nodes += kernel.nodesVisited();
  } while (outcome === Outcome.Paused && !budget.exhausted());
  if (outcome === Outcome.Paused) {
    // However small the budget, there is a point to show.
    kernel.openBlock(from, to, 1);
    kernel.approximate(false);
  }
  return closeBlock(from, wanted, outcome === Outcome.Finished);
}

function exact(address: number): number {
  if (address === 0) throw integerOverflow();
  return address;
}

/** A candidate for the first block, as values of its combinations. */
export function readCombinationValues(index: number, count: number): number[] {
  return readVector(exact(kernel.combinationValues(index)), count);
}

/** The first `count` decorrelated ambiguities, as combinations of those given. */
export function readCombinations(count: number, size: number): number[][] {
  const start = exact(kernel.combinations(count));
  const rows: number[][] = [];
  for (let k = 0; k < count; k++) rows.push(readVector(start + k * size * Float64Array.BYTES_PER_ELEMENT, size));
  return rows;
}

/** The ambiguities, given the `count` positions fixed so far. */
export function readAmbiguities(count: number, size: number): number[] {
  return readVector(exact(kernel.conditionedAmbiguities(count)), size);
}
