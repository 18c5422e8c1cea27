// The estimators and methods, the options that each takes, and their checks.
import { IntlsqError } from '../errors.js';
import {
  checkChoice,
  checkFlag,
  checkNumber,
  checkObject,
  checkWhole,
  refuseOption,
  refuseValue,
} from '../problem/checks.js';
import { isVector } from '../problem/grid.js';
import { BUDGET_OPTIONS } from '../problem/options.js';

const DRAW_OPTIONS = ['samples', 'seed'];

const ESTIMATOR_OPTIONS = {
  rounding: ['decorrelate'],
  bootstrapping: ['decorrelate'],
  ils: ['candidates'],
  ratio: ['threshold'],
  ffrt: ['maxFailureRate', 'threshold', ...DRAW_OPTIONS],
  partial: ['minSuccessRate', 'decorrelate'],
  vib: ['blocks', 'blockEstimator', 'decorrelate'],
  iab: ['aperture', 'maxFailureRate', 'decorrelate'],
  bie: ['alpha', 'maxCandidates'],
};

/**
 * An estimator of `resolve`: see `docs/gnss.md`.
 * @useDeclaredType
 */
export type EstimatorName = keyof typeof ESTIMATOR_OPTIONS;

/** The name of every estimator of `resolve`. */
export const ESTIMATOR_NAMES: readonly EstimatorName[] = Object.freeze(
  Object.keys(ESTIMATOR_OPTIONS) as EstimatorName[],
);

/** The name of every method of `successRate`. */
export const SUCCESS_RATE_NAMES = Object.freeze([
  'bootstrapping',
  'adop',
  'variance-lower',
  'adop-upper',
  'eigenvalue-lower',
  'eigenvalue-upper',
  'pull-in-lower',
  'pull-in-upper',
  'simulation',
] as const);

/**
 * A method of `successRate`: see `docs/gnss.md`.
 * @useDeclaredType
 */
export type SuccessRateName = (typeof SUCCESS_RATE_NAMES)[number];

export const BLOCK_ESTIMATORS = ['ils', 'rounding'] as const;

const RESOLVE_OPTIONS = ['estimator', ...new Set(Object.values(ESTIMATOR_OPTIONS).flat()), ...BUDGET_OPTIONS];

const SUCCESS_RATE_OPTIONS = [
  'method',
  ...RESOLVE_OPTIONS.filter((name) => name !== 'candidates' && !ESTIMATOR_OPTIONS.bie.includes(name)),
];

const THRESHOLD_OPTIONS = ['maxFailureRate', ...DRAW_OPTIONS, ...BUDGET_OPTIONS];

/** Checked options. What is undefined takes a default that depends on the estimator. */
export class GnssSettings {
  estimator: EstimatorName;
  method: SuccessRateName = 'bootstrapping';
  decorrelate = true;
  candidates = 2;
  threshold: number | undefined = undefined;
  maxFailureRate: number | undefined = undefined;
  samples: number | undefined = undefined;
  seed = 1;
  minSuccessRate = 0.99;
  blocks: number | readonly number[] = 2;
  blockEstimator: (typeof BLOCK_ESTIMATORS)[number] = 'ils';
  aperture = 0.5;
  alpha = 1e-6;
  maxCandidates = 100_000;
  maxNodes: number | undefined = undefined;
  timeoutMs: number | undefined = undefined;

  constructor(estimator: EstimatorName) {
    this.estimator = estimator;
  }
}

export const DEFAULT_THRESHOLD = 3;
export const DEFAULT_FAILURE_RATE = 0.001;
export const DEFAULT_SAMPLES = 100_000;

function checkFraction(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < 1) return value;
  return refuseValue(name, value, 'a fraction above 0 and below 1');
}

function checkCount(name: string, value: unknown, least: number): number {
  return checkWhole(name, value, least, Number.MAX_SAFE_INTEGER);
}

function checkThreshold(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 1) return value;
  return refuseValue(name, value, "1 or more (it is F₂/F₁, the reciprocal of LAMBDA's μ)");
}

const CHECKS: { [Name in keyof GnssSettings]: (name: string, value: unknown) => GnssSettings[Name] } = {
  estimator: (name, value) => checkChoice(name, value, ESTIMATOR_NAMES),
  method: (name, value) => checkChoice(name, value, SUCCESS_RATE_NAMES),
  decorrelate: checkFlag,
  candidates: (name, value) => checkCount(name, value, 1),
  threshold: checkThreshold,
  maxFailureRate: checkFraction,
  samples: (name, value) => checkCount(name, value, 1),
  seed: (name, value) => checkCount(name, value, 0),
  minSuccessRate: (name, value) => checkNumber(name, value, 0, 1),
  blocks: (name, value) =>
    isVector(value) ? Array.from(value, (size, i) => checkCount(`${name}[${i}]`, size, 1)) : checkCount(name, value, 1),
  blockEstimator: (name, value) => checkChoice(name, value, BLOCK_ESTIMATORS),
  aperture: (name, value) =>
    typeof value === 'number' && value > 0 && value <= 1 ? value : refuseValue(name, value, 'above 0, up to 1'),
  alpha: checkFraction,
  maxCandidates: (name, value) => checkCount(name, value, 1),
  maxNodes: (name, value) => checkWhole(name, value, 0),
  timeoutMs: (name, value) => checkNumber(name, value, 0),
};

/** Checks each value, and returns the names that were given. */
function read(settings: GnssSettings, options: unknown, known: readonly string[]): string[] {
  const names: string[] = [];
  if (options === undefined) return names;
  const given = checkObject('the options', options, 'BAD_OPTION');
  for (const name in given) {
    if (!known.includes(name)) refuseOption(name, known);
    if (given[name] === undefined) continue;
    const key = name as keyof GnssSettings;
    (settings as Record<typeof key, unknown>)[key] = CHECKS[key](name, given[name]);
    if (name !== 'estimator' && !BUDGET_OPTIONS.includes(name)) names.push(name);
  }
  return names;
}

/** Refuses an option that the estimator would ignore. */
function requireApplicable(estimator: EstimatorName, names: readonly string[]): void {
  for (const name of names) {
    if (ESTIMATOR_OPTIONS[estimator].includes(name)) continue;
    const owners = ESTIMATOR_NAMES.filter((other) => ESTIMATOR_OPTIONS[other].includes(name)).join(', ');
    throw new IntlsqError('BAD_OPTION', `${name} does not apply to the estimator ${estimator}; it is for ${owners}`);
  }
  const direct = names.find((name) => name === 'threshold' || name === 'aperture');
  const derived = direct && names.find((name) => name === 'maxFailureRate' || DRAW_OPTIONS.includes(name));
  if (derived) throw new IntlsqError('BAD_OPTION', `${derived} serves only to find the ${direct}; give one of the two`);
}

export function checkResolveOptions(options: unknown): GnssSettings {
  const settings = new GnssSettings('ratio');
  const names = read(settings, options, RESOLVE_OPTIONS);
  requireApplicable(settings.estimator, names);
  return settings;
}

export function checkThresholdOptions(options: unknown): GnssSettings {
  const settings = new GnssSettings('ffrt');
  read(settings, options, THRESHOLD_OPTIONS);
  return settings;
}

export function checkSuccessRateOptions(options: unknown): GnssSettings {
  const settings = new GnssSettings('ils');
  const names = read(settings, options, SUCCESS_RATE_OPTIONS).filter(
    (name) => name !== 'method' && name !== 'decorrelate',
  );
  if (settings.method !== 'simulation') {
    const stray = (options as { estimator?: unknown } | undefined)?.estimator === undefined ? names[0] : 'estimator';
    if (stray === undefined) return settings;
    throw new IntlsqError('BAD_OPTION', `${stray} does not apply to the method ${settings.method}; use simulation`);
  }
  if (settings.estimator === 'bie') {
    throw new IntlsqError('BAD_OPTION', 'bie gives real numbers, so it has no success rate; choose another estimator');
  }
  const ownNames = names.filter((name) => !DRAW_OPTIONS.includes(name));
  requireApplicable(settings.estimator, ownNames);
  return settings;
}
