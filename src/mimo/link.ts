// A channel, checked for shape. Its entries are checked by the kernel, as it reads them.
import { Detector } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import { checkExtraKey, checkObject } from '../problem/checks.js';
import { checkMatrix, checkVector, describe, describeGiven, type Grid, isVector, shapeOf } from '../problem/grid.js';
import type { Vector } from '../types.js';
import { type Constellation, checkConstellation } from './constellations.js';
import type { DetectSettings } from './options.js';

const KEYS = ['channel', 'received', 'constellation', 'noiseVariance'];

/** Beyond any array of antennas, and well inside the kernel's memory. */
const MOST_STREAMS = 512;
const MOST_ANTENNAS = 8192;

export interface Link {
  readonly re: Grid;
  readonly im: Grid | undefined;
  readonly constellation: Constellation;
  /** Zero if it was not given. */
  readonly noiseVariance: number;
}

export interface Received {
  readonly re: Vector;
  readonly im: Vector | undefined;
}

/** Any other key is refused: with `im` optional, `imag` would be silently ignored. */
function checkComplex(name: string, value: unknown): { re?: unknown; im?: unknown } {
  if (typeof value !== 'object' || value === null || isVector(value)) {
    throw new IntlsqError('SHAPE', `${name} is ${describeGiven(value)}; give { re, im }`);
  }
  for (const key in value) {
    if (key !== 're' && key !== 'im') throw new IntlsqError('SHAPE', `${name} has the key "${key}"; give { re, im }`);
  }
  return value;
}

function checkNoiseVariance(value: unknown, { soft, detector }: DetectSettings): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  if (value !== undefined) {
    const code = Number.isFinite(value) ? 'OUT_OF_RANGE' : 'NOT_FINITE';
    throw new IntlsqError(code, `noiseVariance is ${describe(value)}; it must be a finite number, 0 or more`);
  }
  if (!soft && detector !== Detector.Mmse) return 0;
  throw new IntlsqError('SHAPE', `noiseVariance is missing, and ${soft ? 'soft output' : 'mmse'} needs it`);
}

export function checkLink(input: unknown, settings: DetectSettings): Link {
  const problem = checkObject('a problem', input, 'SHAPE');
  for (const key in problem) {
    const usual = key === 'channel' || key === 'received' || key === 'constellation' || key === 'noiseVariance';
    if (!usual && key !== 'id') checkExtraKey(key, KEYS);
  }
  const channel = checkComplex('channel', problem.channel);
  const re = checkMatrix('channel.re', channel.re);
  const im = channel.im === undefined ? undefined : checkMatrix('channel.im', channel.im);
  if (im && (im.rows !== re.rows || im.columns !== re.columns)) {
    throw new IntlsqError('SHAPE', `${shapeOf(re)}, but ${shapeOf(im)}`);
  }
  if (re.columns > MOST_STREAMS || re.rows > MOST_ANTENNAS) {
    throw new IntlsqError(
      'TOO_LARGE',
      `${shapeOf(re)}; the limits are ${MOST_ANTENNAS} rows and ${MOST_STREAMS} columns`,
    );
  }
  const constellation = checkConstellation(problem.constellation);
  return { re, im, constellation, noiseVariance: checkNoiseVariance(problem.noiseVariance, settings) };
}

export function checkReceived({ re: { rows } }: Link, input: unknown): Received {
  const { re, im } = checkComplex('received', input);
  return {
    re: checkVector('received.re', re, rows, 'the channel'),
    im: im === undefined ? undefined : checkVector('received.im', im, rows, 'the channel'),
  };
}
