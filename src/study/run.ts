// Running a study: numbered samples, each from its own random stream, and then one summary.
import { IntlsqError } from '../errors.js';
import { checkChoice, checkFlag, checkOptionNames, checkWhole, refuseValue } from '../problem/checks.js';
import { times } from './generators/matrices.js';
import { randomStream } from './random.js';
import { alBornoEllipsoidStudy } from './studies/al-borno-ellipsoid.js';
import { alBornoReductionStudy } from './studies/al-borno-reduction.js';
import { deng2018Study } from './studies/deng-2018.js';
import { mimoStudy } from './studies/mimo.js';
import { predictorsStudy } from './studies/predictors.js';
import { xie2011Study } from './studies/xie-2011.js';
import { xu2012Study } from './studies/xu-2012.js';
import { xu2013Study } from './studies/xu-2013.js';
import { keysOf, type Study } from './study.js';
import type { Report } from './tables.js';

export type StudyName =
  | 'xu-2012'
  | 'xu-2013'
  | 'al-borno-reduction'
  | 'al-borno-ellipsoid'
  | 'xie-2011'
  | 'deng-2018'
  | 'predictors'
  | 'mimo';

const STUDIES: Readonly<Record<StudyName, Study>> = {
  'xu-2012': xu2012Study,
  'xu-2013': xu2013Study,
  'al-borno-reduction': alBornoReductionStudy,
  'al-borno-ellipsoid': alBornoEllipsoidStudy,
  'xie-2011': xie2011Study,
  'deng-2018': deng2018Study,
  predictors: predictorsStudy,
  mimo: mimoStudy,
};

/** The name of every study. */
export const STUDY_NAMES: readonly StudyName[] = Object.freeze(keysOf(STUDIES));

export interface StudyOptions {
  /** For each setting. The default takes at most about a minute on one core. */
  samples?: number;
  /** Take the paper's number of samples. */
  full?: boolean;
  /** Default 1. */
  seed?: number;
  /** Called after each sample. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** Everything that decides a study's `tables`. */
export type Plan = { study: StudyName; seed: number; samples: number };

export interface StudyResult extends Plan, Report {}

export function planStudy(name: unknown, options: StudyOptions): Plan {
  checkOptionNames(options, ['samples', 'full', 'seed', 'onProgress']);
  const study = checkChoice('study', name, STUDY_NAMES);
  const sizes = STUDIES[study].samples;
  const full = checkFlag('full', options.full ?? false);
  if (full && options.samples !== undefined) throw new IntlsqError('BAD_OPTION', 'give samples or full, not both');
  const samples = checkWhole('samples', options.samples ?? (full ? sizes.full : sizes.quick), 1, sizes.most);
  const { seed = 1 } = options;
  if (!Number.isSafeInteger(seed)) refuseValue('seed', seed, 'a whole number');
  return { study, seed, samples };
}

export function countSamples({ study, samples }: Plan): number {
  return STUDIES[study].settings.length * samples;
}

/** Samples are numbered setting by setting. */
export function takeSample({ study, seed, samples }: Plan, number: number): unknown {
  const setting = STUDIES[study].settings[Math.floor(number / samples)];
  return STUDIES[study].sample(setting, randomStream(seed, study, ...Object.values(setting), number % samples));
}

/** `records` holds every sample, by number. */
export function summariseStudy(plan: Plan, records: readonly unknown[]): StudyResult {
  const { title, notes, settings, summarise } = STUDIES[plan.study];
  const { samples, seed } = plan;
  const groups = settings.map((setting, i) => ({ setting, samples: records.slice(i * samples, (i + 1) * samples) }));
  const each = settings.length === 1 ? '' : ` for each of ${settings.length} settings`;
  const size = `Samples: ${samples}${each} (the full size is ${STUDIES[plan.study].samples.full}). Seed: ${seed}.`;
  return { ...plan, title, notes: [size, ...notes], ...summarise(groups) };
}

/** Runs a study in the calling thread. The `study` command spreads the same work over cores and machines. */
export function runStudy(name: StudyName, options: StudyOptions = {}): StudyResult {
  const plan = planStudy(name, options);
  const total = countSamples(plan);
  const records = times(total, (number) => {
    const record = takeSample(plan, number);
    options.onProgress?.({ done: number + 1, total });
    return record;
  });
  return summariseStudy(plan, records);
}
