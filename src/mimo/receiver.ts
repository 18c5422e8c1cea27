import { transpose } from '../arrays.js';
import { loadChannel, type Readout, readDetection, readRealModel, runDetector } from '../engine/channel.js';
import { normOverflow } from '../engine/found.js';
import { Detector, Verdict } from '../engine/kernel.generated.js';
import { useClock } from '../engine/kernel.js';
import type { Residence } from '../engine/residence.js';
import { IntlsqError } from '../errors.js';
import { Budget } from '../solve/budget.js';
import { solve } from '../solve/solve.js';
import type { Solution } from '../types.js';
import type { Link, Received } from './link.js';
import type { DetectSettings } from './options.js';
import type { Detection } from './types.js';

/** After this many nodes for each unknown squared, the ordering and the bound of `solve` repay its longer start. */
const PATIENCE = 32;

/**
 * Any ridge gives a tree search the same answer. Some steadies its first decisions on a weak channel, but the search
 * repays it late, which weakens the pruning. This share of the MMSE ridge gave the fewest nodes on Rayleigh channels.
 */
const SEARCH_RIDGE_SHARE = 0.15;

/** The ridge that a detector factors with: the noise variance of one real part over that of one unknown, or none. */
function ridgeOf({ noiseVariance, constellation }: Link, detector: Detector): number {
  const mmse = noiseVariance / 2 / constellation.variance;
  if (detector === Detector.ZeroForcing) return 0;
  return detector === Detector.Ml || detector === Detector.KBest ? SEARCH_RIDGE_SHARE * mmse : mmse;
}

/** A channel that the kernel has factored. */
export class Receiver {
  private readonly link: Link;
  private readonly settings: DetectSettings;
  /** Real unknowns. */
  private readonly size: number;
  private readonly receivedAt: number;

  constructor(link: Link, settings: DetectSettings) {
    this.link = link;
    this.settings = settings;
    this.size = link.re.columns * link.constellation.dimensions;
    // A reduction looks at the clock, which must not be an earlier call's.
    if (settings.detector === Detector.LrSic) useClock(new Budget({}));
    this.receivedAt = loadChannel(link, settings.detector, ridgeOf(link, settings.detector));
  }

  /** With a `residence`, the channel is parked there as soon as the kernel is done with it. */
  detect(received: Received, residence?: Residence): Detection {
    const { link, settings, size } = this;
    const { soft } = settings;
    const budget = new Budget(settings);
    const maxNodes = soft ? budget.maxNodes : budget.allow(PATIENCE * size * size);
    const clip = soft ? settings.clip * link.noiseVariance : -1;
    let verdict: Verdict;
    try {
      verdict = runDetector(this.receivedAt, received, clip, settings.k, maxNodes);
    } finally {
      residence?.park();
    }
    const readout = readDetection();
    if (verdict === Verdict.Done)
      return this.answer(readout, settings.detector === Detector.Ml ? 'optimal' : 'approximate');
    budget.nodes = readout.values[readout.start + 1];
    if (verdict === Verdict.Stopped && budget.exhausted()) return this.answer(readout, 'budget');
    return this.settle(readout, budget);
  }

  /** Hands a near tie, or a long search, to the general solver. */
  private settle({ values: memory, start }: Readout, budget: Budget): Detection {
    const { link, size } = this;
    const { half, levels, bitsPerAxis } = link.constellation;
    const values = memory.slice(start, start + 2 + size * (1 + bitsPerAxis));
    const readout = { values, start: 0 };
    const { columns, y, scale } = readRealModel(2 * link.re.rows, size);
    const design = transpose(columns);
    const observations = design.map((row, i) => row.reduce((sum, entry) => sum + half * entry, y[i]));
    let solution: Solution;
    try {
      const timeoutMs = budget.deadline < Infinity ? Math.max(budget.deadline - performance.now(), 0) : undefined;
      solution = solve(
        { design, observations, lower: 0, upper: levels - 1 },
        { maxNodes: budget.allow(Infinity), timeoutMs },
      );
    } catch (error) {
      // A receiver must decide even where thousands of points tie.
      if (error instanceof IntlsqError && error.code === 'PRECISION') return this.answer(readout, 'approximate');
      throw error;
    }
    const norm = solution.squaredNorms[0] / scale / scale;
    const proved = solution.status === 'optimal';
    values[1] += solution.stats.nodes;
    if (proved || norm < values[0]) {
      values[0] = norm;
      values.set(
        solution.candidates[0].map((index) => index - half),
        2,
      );
    }
    return this.answer(readout, proved ? 'optimal' : 'budget');
  }

  private answer({ values, start }: Readout, status: Detection['status']): Detection {
    const { size, link } = this;
    const { constellation } = link;
    const { half, bitsPerAxis } = constellation;
    if (!(values[start] < Infinity)) throw normOverflow();
    const bits = new Array<number>(size * bitsPerAxis);
    for (let j = 0; j < size; j++) {
      const label = constellation.label((values[start + 2 + j] + half) | 0);
      for (let rank = 0; rank < bitsPerAxis; rank++) {
        bits[constellation.place(j, rank)] = (label >> (bitsPerAxis - 1 - rank)) & 1;
      }
    }
    const detection: Detection = {
      status,
      symbols: constellation.symbols(values, start + 2, link.re.columns),
      bits,
      squaredNorm: values[start],
      stats: { nodes: values[start + 1] },
    };
    if (this.settings.soft) detection.llrs = this.likelihoods(values, start + 2 + size, bits);
    return detection;
  }

  private likelihoods(gaps: Float64Array, start: number, bits: readonly number[]): number[] {
    const { constellation, noiseVariance } = this.link;
    const { bitsPerAxis } = constellation;
    const llrs = new Array<number>(bits.length);
    for (let j = 0, at = start; j < this.size; j++) {
      for (let rank = bitsPerAxis - 1; rank >= 0; rank--, at++) {
        const place = constellation.place(j, rank);
        const magnitude = gaps[at] === 0 ? 0 : Math.min(gaps[at] / noiseVariance, this.settings.clip);
        llrs[place] = bits[place] === 0 ? magnitude : 0 - magnitude;
      }
    }
    return llrs;
  }
}
