// The constellations of 3GPP TS 38.211, section 5.1, and PAM, which is one axis of its QAM.
import { Axes } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import { checkChoice } from '../problem/checks.js';
import { describe, isVector } from '../problem/grid.js';
import type { Vector } from '../types.js';
import type { Symbols } from './types.js';

export class Constellation {
  readonly axes: Axes;
  /** Real unknowns in a symbol. Their bits alternate. */
  readonly dimensions: number;
  readonly bitsPerAxis: number;
  readonly bitsPerSymbol: number;
  /** Amplitudes on an axis. */
  readonly levels: number;
  /** The amplitude of index i, counted from the lowest, is (i − half)·step. */
  readonly half: number;
  readonly step: number;
  /** The variance of i − half. */
  readonly variance: number;

  constructor(axes: Axes, bitsPerAxis: number) {
    this.axes = axes;
    this.dimensions = axes === Axes.Both ? 2 : 1;
    this.bitsPerAxis = bitsPerAxis;
    this.bitsPerSymbol = bitsPerAxis * this.dimensions;
    this.levels = 2 ** bitsPerAxis;
    this.half = (this.levels - 1) / 2;
    this.variance = (this.levels ** 2 - 1) / 12;
    this.step = 1 / Math.sqrt(this.variance * (axes === Axes.Real ? 1 : 2));
  }

  /** The bits of an amplitude, first bit highest. The standard's nested formula comes to the Gray code, inverted. */
  label(index: number): number {
    return (index ^ (index >> 1) ^ -1) & (this.levels - 1);
  }

  /** Where bit `rank` of real unknown j stands among the bits of all the streams. */
  place(j: number, rank: number): number {
    return this.axes === Axes.Both ? (j >> 1) * this.bitsPerSymbol + 2 * rank + (j & 1) : j * this.bitsPerAxis + rank;
  }

  /** The symbols whose real unknowns, each an index less `half`, stand from `start` on. */
  symbols(point: Vector, start: number, streams: number): Symbols {
    const { axes, dimensions, step } = this;
    const re = new Array<number>(streams);
    const im = new Array<number>(streams);
    for (let i = 0, at = start; i < streams; i++, at += dimensions) {
      re[i] = point[at] * step;
      im[i] = axes === Axes.Real ? 0 : point[at + dimensions - 1] * step;
    }
    return { re, im };
  }
}

const TABLE = {
  bpsk: new Constellation(Axes.Diagonal, 1),
  qpsk: new Constellation(Axes.Both, 1),
  qam16: new Constellation(Axes.Both, 2),
  qam64: new Constellation(Axes.Both, 3),
  qam256: new Constellation(Axes.Both, 4),
  pam2: new Constellation(Axes.Real, 1),
  pam4: new Constellation(Axes.Real, 2),
  pam8: new Constellation(Axes.Real, 3),
  pam16: new Constellation(Axes.Real, 4),
};

/**
 * A constellation: see `docs/mimo.md`.
 * @useDeclaredType
 */
export type ConstellationName = keyof typeof TABLE;

/** The name of every constellation. */
export const CONSTELLATION_NAMES: readonly ConstellationName[] = Object.freeze(
  Object.keys(TABLE) as ConstellationName[],
);

const BY_NAME = new Map<unknown, Constellation>(Object.entries(TABLE));

export function checkConstellation(name: unknown): Constellation {
  return BY_NAME.get(name) ?? TABLE[checkChoice('constellation', name, CONSTELLATION_NAMES)];
}

/** The bits that one symbol carries. */
export function bitsPerSymbol(constellation: ConstellationName): number {
  return checkConstellation(constellation).bitsPerSymbol;
}

/** Maps bits, each 0 or 1, to symbols of mean energy 1. */
export function modulate(bits: Vector, constellation: ConstellationName): Symbols {
  const table = checkConstellation(constellation);
  if (!isVector(bits) || bits.length % table.bitsPerSymbol !== 0) {
    const found = isVector(bits) ? `has ${bits.length} entries` : `is ${describe(bits)}`;
    throw new IntlsqError('SHAPE', `bits ${found}; give an array of ${table.bitsPerSymbol} for each symbol`);
  }
  const streams = bits.length / table.bitsPerSymbol;
  const point = new Array<number>(streams * table.dimensions);
  for (let j = 0; j < point.length; j++) {
    let index = 0;
    for (let rank = 0; rank < table.bitsPerAxis; rank++) {
      const place = table.place(j, rank);
      const bit = bits[place];
      if (bit !== 0 && bit !== 1)
        throw new IntlsqError('OUT_OF_RANGE', `bits[${place}] is ${describe(bit)}, not 0 or 1`);
      // Undoes `label`: a binary digit is the one before it, flipped where the Gray code has a one.
      index = 2 * index + ((index & 1) ^ (1 - bit));
    }
    point[j] = index - table.half;
  }
  return table.symbols(point, 0, streams);
}
