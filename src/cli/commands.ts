import type { FlagGroup, FlagValues } from './flags.js';
import type { Terminal } from './terminal.js';

/** The default export of each file in `commands/`. */
export interface Command {
  /** What follows the options in the usage line. */
  readonly operands: string;
  readonly description: string;
  readonly flags: readonly FlagGroup[];
  /** What each does, and its arguments after `intlsq`. The tests run them beside a copy of `examples/`. */
  readonly examples: readonly (readonly [purpose: string, line: string])[];
  /** Resolves to the exit status. An `IntlsqError` is shown to the user, with status 2. */
  run(operands: string[], values: FlagValues, terminal: Terminal): Promise<number>;
}

interface Entry {
  readonly summary: string;
  load(): Promise<{ default: Command }>;
}

/** The one table of commands. Each is loaded only when it is run, which keeps start-up short. */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  solve: { summary: 'find the best integer vectors', load: () => import('./commands/solve.js') },
  resolve: {
    summary: 'fix GNSS ambiguities, and say whether to trust them',
    load: () => import('./commands/resolve.js'),
  },
  'success-rate': {
    summary: 'the probability of fixing ambiguities rightly',
    load: () => import('./commands/success-rate.js'),
  },
  reduce: { summary: 'reduce a lattice, or decorrelate a covariance', load: () => import('./commands/reduce.js') },
  quality: { summary: 'measure how well reduced a lattice is', load: () => import('./commands/quality.js') },
  detect: { summary: 'find the bits sent over a MIMO channel', load: () => import('./commands/detect.js') },
  compare: { summary: 'find the best reduction for your problems', load: () => import('./commands/compare.js') },
  study: { summary: "rerun a paper's experiments", load: () => import('./commands/study.js') },
  merge: { summary: 'join the shards of a study or a simulation', load: () => import('./commands/merge.js') },
};

export const EXIT = { done: 0, badInput: 2, budget: 3, interrupted: 130, terminated: 143 } as const;
