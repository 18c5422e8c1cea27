import type { KernelExports } from '../engine/kernel.generated.js';

/** The kernel's exports that have the signature of a reduction. */
type KernelMethod = {
  [Name in keyof KernelExports]: KernelExports[Name] extends (basis: number, settings: number) => void ? Name : never;
}[keyof KernelExports];

export interface Method {
  /** Its function in `kernel/reduce/methods/`. A method without one only orders the unknowns. */
  readonly run?: KernelMethod;
  /** The matrix that it is defined on. Without this, it works on whichever is given. */
  readonly side?: 'weight' | 'covariance';
  /** Whether it starts from a factorisation with minimum pivoting. */
  readonly pivoted?: boolean;
  /** Whether it may ruin its own factors, as published. */
  readonly unstable?: boolean;
  readonly delta?: number;
  readonly blockSize?: number;
  /** The paper's cap on the iterations, at this dimension. */
  readonly maxIterations?: (size: number) => number;
}

/** The one table of methods. The command's help, the docs' table and the tests take their list from it. */
const TABLE = {
  none: {},
  lll: { run: 'lll', delta: 0.75 },
  'effective-lll': { run: 'effectiveLll', unstable: true, delta: 0.75 },
  'partial-lll': { run: 'partialLll', pivoted: true, delta: 0.75 },
  'odd-even-lll': { run: 'oddEvenLll', pivoted: true, delta: 0.99 },
  lambda: { run: 'lambda', side: 'covariance' },
  mlambda: { run: 'mlambda', side: 'covariance', pivoted: true, unstable: true },
  'minimal-lambda': { run: 'minimalLambda', side: 'covariance', unstable: true },
  'partial-lambda': { run: 'partialLambda', side: 'covariance', pivoted: true },
  'parallel-cholesky': { run: 'parallelCholesky', maxIterations: (size: number): number => 3 * size },
  'deep-lll': { run: 'deepLll', delta: 0.99 },
  'sorted-lll': { run: 'sortedLll', pivoted: true, delta: 0.75 },
  'fixed-lll': { run: 'fixedLll', delta: 0.75, maxIterations: (size: number): number => size },
  'parallel-lll': { run: 'parallelCholesky', maxIterations: (size: number): number => Math.max(size, 15) },
  'pivoted-lll': { run: 'lll', pivoted: true, delta: 0.75 },
  'n-lll': { run: 'nLll', delta: 0.75 },
  'sorted-qr': { side: 'weight', pivoted: true },
  'v-blast': { side: 'covariance', pivoted: true },
  seysen: { run: 'seysen' },
  kz: { run: 'kz' },
  bkz: { run: 'bkz', delta: 0.99, blockSize: 10 },
  // With no box every second nearest integer is as far as any other, which leaves V-BLAST.
  'chang-han': { side: 'covariance', pivoted: true },
  'constrained-lll': { run: 'constrainedLll', side: 'weight', delta: 1 },
} as const satisfies Record<string, Method>;

/**
 * A reduction method: see `docs/methods.md`.
 * @useDeclaredType
 */
export type ReductionName = keyof typeof TABLE;

export const METHODS: Readonly<Record<ReductionName, Method>> = TABLE;

/** The name of every reduction method. */
export const REDUCTION_NAMES: readonly ReductionName[] = Object.freeze(Object.keys(TABLE) as ReductionName[]);
