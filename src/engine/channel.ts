// A MIMO channel in the kernel.
import { IntlsqError } from '../errors.js';
import type { Link, Received } from '../mimo/link.js';
import { requireFiniteGrid, requireFiniteVector, shapeOf, writeGrid, writeVector } from '../problem/grid.js';
import { type Detector, Fault, Verdict } from './kernel.generated.js';
import { doubles, kernel, readVector } from './kernel.js';
import { vacate } from './residence.js';

/** Factors a channel with this ridge, or throws what is wrong with it. Returns the index at which y belongs. */
export function loadChannel({ re, im, constellation, noiseVariance }: Link, detector: Detector, ridge: number): number {
  vacate();
  const start = kernel.openChannel(re.rows, re.columns, constellation.axes, constellation.levels) >>> 3;
  const entries = re.rows * re.columns;
  const memory = doubles();
  writeGrid(memory, start, re);
  if (im) writeGrid(memory, start + entries, im);
  else memory.fill(0, start + entries, start + 2 * entries);
  const fault: Fault = kernel.factorChannel(detector, constellation.step, ridge, noiseVariance / 2);
  if (fault === Fault.None) return start + 2 * entries;
  requireFiniteGrid(re);
  if (im) requireFiniteGrid(im);
  const cause = `${shapeOf(re)}, and its streams cannot be told apart linearly`;
  throw new IntlsqError('RANK_DEFICIENT', `${cause}; use the method "mmse" or "ml"`);
}

/** Detects one vector, or throws what is wrong with it. The parameters are those of the kernel's `detectReceived`. */
export function runDetector(at: number, { re, im }: Received, clip: number, width: number, maxNodes: number): Verdict {
  const memory = doubles();
  writeVector(memory, at, re);
  if (im) writeVector(memory, at + re.length, im);
  else memory.fill(0, at + re.length, at + 2 * re.length);
  const verdict: Verdict = kernel.detectReceived(clip, width, maxNodes);
  if (verdict !== Verdict.BadEntry) return verdict;
  requireFiniteVector('received.re', re);
  if (im) requireFiniteVector('received.im', im);
  throw new IntlsqError(
    'OUT_OF_RANGE',
    'received is so much larger than the channel that doubles overflow; check its units',
  );
}

/** The last detection, to be read before the kernel is called again. */
export interface Readout {
  readonly values: Float64Array;
  /** Where `values` holds the squared norm. Then come the nodes, the point, and each unknown's gaps, last bit first. */
  readonly start: number;
}

export function readDetection(): Readout {
  return { start: kernel.detectionAddress() >>> 3, values: doubles() };
}

/** The last detection's problem in real numbers, min ‖y − Σ uⱼ·columns[j]‖², multiplied by `scale`. */
export function readRealModel(height: number, size: number): { columns: number[][]; y: number[]; scale: number } {
  const column = (j: number): number[] => readVector(kernel.realModelColumn(j), height);
  return {
    columns: Array.from({ length: size }, (_, j) => column(j)),
    y: column(size),
    scale: kernel.realModelScale(),
  };
}
