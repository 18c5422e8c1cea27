import { REDUCTION_NAMES, type ReductionName } from '../reduce/methods.js';
import type { MethodOptions, SearchName, SolveOptions } from '../types.js';
import { checkChoice, checkFlag, checkNumber, checkObject, checkWhole, refuseOption, refuseValue } from './checks.js';

export const SEARCH_NAMES: readonly SearchName[] = ['schnorr-euchner', 'pohst', 'babai', 'rounding'];
export const SORTING_NAMES = ['asce', 'seqr', 'pert', 'best'] as const;
export const BOUND_NAMES = ['relaxation', 'none'] as const;
const REDUCTION_CHOICES = ['auto', ...REDUCTION_NAMES] as const;

export const METHOD_OPTIONS = ['delta', 'depth', 'blockSize', 'maxIterations', 'sorting', 'pivoting'];
export const BUDGET_OPTIONS = ['maxNodes', 'timeoutMs'];
export const SOLVE_OPTIONS = [
  ...['candidates', 'within', 'reduction', 'search', 'bound', 'nodesPerLevel'],
  ...BUDGET_OPTIONS,
  ...METHOD_OPTIONS,
];

/** Checked options. What is undefined takes its default from the method or from the other options. */
export class Settings implements MethodOptions {
  candidates: number | undefined = undefined;
  within = Infinity;
  reduction: ReductionName | 'auto' = 'auto';
  search: SearchName = 'schnorr-euchner';
  bound: SolveOptions['bound'] = undefined;
  maxNodes: number | undefined = undefined;
  timeoutMs: number | undefined = undefined;
  nodesPerLevel = false;
  delta: number | undefined = undefined;
  depth: number | undefined = undefined;
  blockSize: number | undefined = undefined;
  maxIterations: number | undefined = undefined;
  sorting: MethodOptions['sorting'] = undefined;
  pivoting: boolean | undefined = undefined;
}

/** Checks the options of a search or a reduction. Names in `known` that `Settings` lacks are left to the caller. */
export function checkOptions(options: unknown, known: readonly string[] = SOLVE_OPTIONS): Settings {
  const settings = new Settings();
  if (options === undefined) return settings;
  const given = checkObject('the options', options, 'BAD_OPTION');
  for (const name in given) {
    if (!known.includes(name)) refuseOption(name, known);
    const value = given[name];
    if (value !== undefined) apply(settings, name, value);
  }
  return settings;
}

function apply(settings: Settings, name: string, value: unknown): void {
  switch (name) {
    case 'candidates':
      settings.candidates = checkWhole(name, value, 1);
      break;
    case 'within':
      settings.within = Number.isFinite(value) ? checkNumber(name, value, 0) : refuseValue(name, value, 'finite');
      break;
    case 'reduction':
      settings.reduction = checkChoice(name, value, REDUCTION_CHOICES);
      break;
    case 'search':
      settings.search = checkChoice(name, value, SEARCH_NAMES);
      break;
    case 'bound':
      settings.bound = checkChoice(name, value, BOUND_NAMES);
      break;
    case 'sorting':
      settings.sorting = checkChoice(name, value, SORTING_NAMES);
      break;
    case 'timeoutMs':
      settings.timeoutMs = checkNumber(name, value, 0);
      break;
    case 'maxNodes':
    case 'maxIterations':
      settings[name] = checkWhole(name, value, 0);
      break;
    case 'depth':
    case 'blockSize':
      settings[name] = checkWhole(name, value, 2);
      break;
    case 'nodesPerLevel':
    case 'pivoting':
      settings[name] = checkFlag(name, value);
      break;
    case 'delta':
      if (typeof value !== 'number' || !(value > 0.25 && value <= 1)) refuseValue(name, value, 'above 0.25, up to 1');
      settings.delta = value;
      break;
  }
}
