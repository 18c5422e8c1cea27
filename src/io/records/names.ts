// The fields of each kind of record, and the names that people give them.
import { kebabCase } from '../../format.js';
import type { PartName, RecordKind } from '../types.js';
import type { Variable } from '../values.js';

/** A `bound` is a number or a vector. A `symmetric` matrix may be one triangle. */
export type Form = 'number' | 'text' | 'bound' | 'vector' | 'matrix' | 'symmetric';

export const FIELDS: Record<PartName, { form: Form; aliases: string[] }> = {
  float: { form: 'vector', aliases: ['a', 'ahat', 'afloat', 'floats', 'ambiguities', 'float ambiguities'] },
  covariance: {
    form: 'symmetric',
    aliases: ['Q', 'Qa', 'Qaa', 'Qahat', 'Qaahat', 'Qy', 'Qyy', 'cov', 'covariance matrix'],
  },
  weight: { form: 'symmetric', aliases: ['W', 'weights', 'weight matrix'] },
  design: { form: 'matrix', aliases: ['A', 'B', 'H', 'basis', 'design matrix'] },
  observations: { form: 'vector', aliases: ['y', 'obs', 'observation', 'target'] },
  realDesign: { form: 'matrix', aliases: [] },
  lower: { form: 'bound', aliases: ['lb'] },
  upper: { form: 'bound', aliases: ['ub'] },
  radius: { form: 'number', aliases: [] },
  realFloat: { form: 'vector', aliases: ['bhat', 'bfloat', 'b'] },
  realCovariance: { form: 'symmetric', aliases: ['Qb', 'Qbb', 'Qbhat'] },
  crossCovariance: { form: 'matrix', aliases: ['Qba', 'Qbahat', 'Qbhatahat', 'real.crossCovariance'] },
  basis: { form: 'matrix', aliases: ['B', 'A', 'H', 'design', 'design matrix', 'lattice'] },
  gram: { form: 'symmetric', aliases: ['G', 'W', 'weight', 'weights', 'gram matrix', 'weight matrix'] },
  channel: { form: 'matrix', aliases: ['H'] },
  received: { form: 'vector', aliases: ['y', 'r', 'rx'] },
  constellation: { form: 'text', aliases: ['modulation'] },
  noiseVariance: { form: 'number', aliases: ['N0', 'sigma2', 'noiseVar'] },
};

export const REAL_FIELDS: PartName[] = ['realFloat', 'realCovariance', 'crossCovariance'];

export const FIELDS_OF: Record<RecordKind, PartName[]> = {
  problem: [
    ...(['float', 'covariance', 'weight', 'design', 'observations', 'realDesign', 'lower', 'upper', 'radius'] as const),
    ...REAL_FIELDS,
  ],
  lattice: ['basis', 'gram', 'covariance'],
  detection: ['channel', 'received', 'constellation', 'noiseVariance'],
};

/** Without units, separators or a hat: `a_hat [cycles]:` and `â` are both `ahat`. */
function bare(name: string): string {
  return name
    .slice(0, 100)
    .replace(/[([].*/, '')
    .replace('â', 'ahat')
    .replace(/[\s_.:=-]/g, '');
}

const SPELLINGS = new Map(
  Object.entries(FIELDS).map(([field, { aliases }]) => {
    const exact = aliases.map(bare);
    return [field, { own: field.toLowerCase(), exact, loose: exact.map((alias) => alias.toLowerCase()) }];
  }),
);
const KNOWN = new Set([...SPELLINGS.values()].flatMap(({ own, loose }) => [own, ...loose]));

/** How surely a name means a field. Letter case matters only between rivals, such as `a` and `A`. */
export const MATCH = { none: 0, otherCase: 1, alias: 2, own: 3 } as const;

export function matchOf(name: string, field: PartName): number {
  const spellings = SPELLINGS.get(field);
  // A field of a structure goes by its own name, except in `real`, whose fields are named like the problem's.
  const key = bare(/^real\./i.test(name) ? name : name.slice(name.lastIndexOf('.') + 1));
  if (key.toLowerCase() === spellings?.own) return MATCH.own;
  if (spellings?.exact.includes(key)) return MATCH.alias;
  return spellings?.loose.includes(key.toLowerCase()) ? MATCH.otherCase : MATCH.none;
}

export function isKnownName(name: string): boolean {
  return KNOWN.has(bare(name).toLowerCase());
}

/** The variables with the best claim to a field. More than one is an ambiguity. */
export function candidatesFor(field: PartName, variables: readonly Variable[]): Variable[] {
  const matches = variables.map(({ name }) => matchOf(name, field));
  const best = matches.reduce((most, match) => Math.max(most, match), MATCH.otherCase);
  return variables.filter((_, index) => matches[index] === best);
}

/** How a field is given on the command line. */
export function flagOf(field: PartName): string {
  return `--${kebabCase(field)}`;
}
