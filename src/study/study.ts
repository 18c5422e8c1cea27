import type { Random } from './random.js';
import type { Findings } from './tables.js';

/** The samples of one setting, in index order. */
export interface Group<Setting, Sample> {
  readonly setting: Setting;
  readonly samples: readonly Sample[];
}

/** An experiment. Both functions are pure, but for times, which may reach only `timings`. */
export interface Study<Setting extends object = object, Sample = unknown> {
  readonly title: string;
  /** What was run, and our reading of what the paper leaves unstated. */
  readonly notes: readonly string[];
  /**
   * Samples for each setting: for at most about a minute on one core, the paper's number, and the limit.
   * Every record is held until the summary, and at the limit they fill about 200 MB as JSON.
   */
  readonly samples: { readonly quick: number; readonly full: number; readonly most: number };
  /** A setting's values key its random streams, so adding a setting changes no other. */
  readonly settings: readonly Setting[];
  /** A small record that JSON can hold. */
  sample(setting: Setting, random: Random): Sample;
  summarise(groups: readonly Group<Setting, Sample>[]): Findings;
}

/** `from`, `from + step` and so on, up to `to`. */
export function steps(from: number, to: number, step = 1): number[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
}

/** The samples of every setting that passes a test. */
export function samplesWhere<Setting, Sample>(
  groups: readonly Group<Setting, Sample>[],
  test: (setting: Setting) => boolean = () => true,
): Sample[] {
  return groups.flatMap(({ setting, samples }) => (test(setting) ? samples : []));
}

/** An object with a value for each name. */
export function byName<Name extends string, Value>(
  names: readonly Name[],
  make: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, Value>;
}

export function keysOf<Name extends string>(record: Readonly<Partial<Record<Name, unknown>>>): Name[] {
  return Object.keys(record) as Name[];
}
