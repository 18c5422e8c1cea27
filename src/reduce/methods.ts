import type { KernelExports } from '../engine/kernel.generated.js';

/** The kernel's exports that have the signature of a reduction. */
type KernelMethod = {
  [Name in keyof KernelExports]: KernelExports[Name] extends (basis: number, settings: number) => void ? Name : never;
}[keyof KernelExports];

export interface Method {
  /** Its function in `kernel/reduce/methods/`. */
  readonly run?: KernelMethod;
  /** The matrix that it is defined on. Without this, it works on whichever is given. */
  readonly side?: 'weight' | 'covariance';
  /** Whether it starts from a factorisation with minimum pivoting. */
  readonly pivoted?: boolean;
  /** Whether it may ruin its own factors, as published. */
  readonly unstable?: boolean;
  readonly delta?: number;
  readonly blockSize?: number;
}

/** The one table of methods. The command's help, the docs' table and the tests take their list from it. */
const TABLE = {
  none: {},
  'partial-lll': { run: 'partialLll', pivoted: true, delta: 0.75 },
  'odd-even-lll': { run: 'oddEvenLll', pivoted: true, delta: 0.99 },
  'sorted-qr': { side: 'weight', pivoted: true },
} as const satisfies Record<string, Method>;

export type ReductionName = keyof typeof TABLE;

export const METHODS: Readonly<Record<ReductionName, Method>> = TABLE;

/** The name of every reduction method. */
export const REDUCTION_NAMES: readonly ReductionName[] = Object.freeze(Object.keys(TABLE) as ReductionName[]);
