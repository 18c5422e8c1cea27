// A flat Rayleigh channel, and transmissions over it.

import { dot } from '../../arrays.js';
import { bitsPerSymbol, modulate } from '../../mimo/constellations.js';
import type { ChannelModel, Symbols } from '../../mimo/types.js';
import type { Random } from '../random.js';
import { gaussian, scaleRows, times } from './matrices.js';

export interface Link extends Required<Omit<ChannelModel, 'id'>> {
  channel: { re: number[][]; im: number[][] };
}

/** Square, with independent CN(0, 1) gains. `snr` is signal over noise at one receive antenna, in decibels. */
export function rayleighLink(
  random: Random,
  { streams, constellation, snr }: { streams: number; constellation: Link['constellation']; snr: number },
): Link {
  const halves = times(streams, () => Math.SQRT1_2);
  const [re, im] = times(2, () => scaleRows(gaussian(random, streams, streams), halves));
  return { channel: { re, im }, constellation, noiseVariance: streams / 10 ** (snr / 10) };
}

/** Uniform bits, and what the receiver sees of them. */
export function transmit(random: Random, link: Link): { bits: number[]; received: Symbols } {
  const { channel, constellation, noiseVariance } = link;
  const bits = times(channel.re[0].length * bitsPerSymbol(constellation), () => random.integer(0, 1));
  const { re, im } = modulate(bits, constellation);
  const noise = (): number => Math.sqrt(noiseVariance / 2) * random.normal();
  const received = {
    re: channel.re.map((row, i) => dot(row, re) - dot(channel.im[i], im) + noise()),
    im: channel.re.map((row, i) => dot(row, im) + dot(channel.im[i], re) + noise()),
  };
  return { bits, received };
}
