import type { BudgetOptions, Matrix, Vector } from '../types.js';
import type { ConstellationName } from './constellations.js';
import type { DetectorName } from './options.js';

/** Without `im` it is real. */
export interface ComplexMatrix {
  re: Matrix;
  im?: Matrix;
}

/** Without `im` it is real. */
export interface ComplexVector {
  re: Vector;
  im?: Vector;
}

export interface Symbols {
  re: number[];
  im: number[];
}

/** received = channel·symbols + noise, without the received vector. */
export interface ChannelModel {
  id?: unknown;
  /** A row for each receive antenna, and a column for each stream. */
  channel: ComplexMatrix;
  /** Of every stream. Its mean energy is 1. */
  constellation: ConstellationName;
  /** Of the complex noise at one receive antenna, both parts together. `mmse` and `soft` need it. */
  noiseVariance?: number;
}

export interface DetectionProblem extends ChannelModel {
  received: ComplexVector;
}

/** The budget applies to an `ml` search. */
export interface DetectOptions extends BudgetOptions {
  /** Default `ml`. */
  method?: DetectorName;
  /** Add exact max-log `llrs`. Only with `ml`. */
  soft?: boolean;
  /** The greatest magnitude of an LLR. Default 1e6; a small one makes the search much quicker. */
  clip?: number;
  /** The survivors at each level of `k-best`. Default 16. */
  k?: number;
}

export interface Detection {
  /** `optimal`: no symbols lie nearer. `approximate`: nothing is proved. `budget`: a limit ended the search. */
  status: 'optimal' | 'approximate' | 'budget';
  /** One for each stream. */
  symbols: Symbols;
  /** Stream by stream, each in the order of 3GPP TS 38.211. */
  bits: number[];
  /** ln P(0) − ln P(1) for each bit, by the max-log rule: positive means 0. */
  llrs?: number[];
  /** ‖received − channel·symbols‖² */
  squaredNorm: number;
  stats: { nodes: number };
}

export interface PreparedChannel {
  /** As `detect`, on this channel. Limits apply to each call. */
  detect(received: ComplexVector): Detection;
}
