// What ambiguity resolution reads from a reduced covariance in the kernel.
import type { Grid } from '../problem/grid.js';
import type { Budget } from '../solve/budget.js';
import type { Fixing } from './kernel.generated.js';
import { doubles, kernel, readVector } from './kernel.js';
import { writeMatrix } from './load.js';

/** The conditional variances, in the order of fixing. */
export function readVariances(size: number): number[] {
  const variances: number[] = [];
  for (let k = 0; k < size; k++) variances.push(kernel.factorDiagonal(k));
  return variances;
}

/** An extreme eigenvalue of the reduced covariance. */
export function extremeVariance(which: 'least' | 'greatest'): number {
  const norm = kernel.gramNorm(kernel.formGram(which === 'least'));
  return (which === 'least' ? 1 / norm : norm) / kernel.lengthScale() ** 2;
}

/** The reduced covariance UᵀDU, row by row. */
export function readReducedCovariance(size: number): number[][] {
  const gram = kernel.formGram(false);
  const square = kernel.lengthScale() ** 2;
  return Array.from({ length: size }, (_, i) =>
    readVector(kernel.gramRow(gram, i), size).map((entry) => entry / square),
  );
}

/** rows · Z(ZᵀQZ)⁻¹Zᵀ, where Z holds the first `count` decorrelated combinations. */
export function divideRows(rows: Grid, count: number): number[][] {
  const start = kernel.workspace(rows.rows * rows.columns);
  writeMatrix(start, rows);
  const quotients: number[][] = [];
  for (let i = 0; i < rows.rows; i++) {
    const address = start + i * rows.columns * Float64Array.BYTES_PER_ELEMENT;
    kernel.divideByCovariance(address, count);
    quotients.push(readVector(address, rows.columns));
  }
  return quotients;
}

/** What a simulation does with each draw. */
export interface Trial {
  readonly fixing: Fixing;
  /** The position at which each block ends. */
  readonly ends: readonly number[];
  /** The least size of verdict that is accepted: see `kernel/gnss/simulation.ts`. */
  readonly threshold: number;
  readonly seed: number;
  readonly stream: number;
}

/** The clock is read between batches, which are sized to about this many nodes: a few milliseconds. */
const BATCH_NODES = 1 << 17;

const LARGEST_BATCH = 1024;

/** Reports the verdict on each of `count` draws from number `first` on, in order, until the budget ends. */
export function simulate(
  { fixing, ends, threshold, seed, stream }: Trial,
  first: number,
  count: number,
  budget: Budget,
  report: (verdict: number) => void,
): void {
  const simulation = kernel.beginSimulation(fixing, threshold, seed, stream);
  for (let i = 0; i < ends.length; i++) kernel.addSimulatedBlock(simulation, ends[i - 1] ?? 0, ends[i]);
  const output = kernel.workspace(LARGEST_BATCH);
  const nodesBefore = budget.nodes;
  for (let done = 0; done < count && !budget.exhausted(); ) {
    const affordable = Math.ceil((BATCH_NODES * done) / (budget.nodes - nodesBefore + 1));
    const batch = Math.min(count - done, affordable + 1, done + 1, LARGEST_BATCH);
    const allowed = budget.allow(Number.MAX_SAFE_INTEGER);
    budget.nodes += allowed - kernel.simulateDraws(simulation, first + done, batch, allowed, output);
    const memory = doubles();
    for (let i = 0; i < batch && !budget.spent; i++, done++) {
      const verdict = memory[(output >>> 3) + i];
      if (verdict === 0) budget.spent = true;
      else report(verdict);
    }
  }
}
