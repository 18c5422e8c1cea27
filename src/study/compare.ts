// The reduction methods on the user's own problems.
import { IntlsqError } from '../errors.js';
import { checkChoice, checkOptionNames, refuseValue } from '../problem/checks.js';
import { checkOptions } from '../problem/options.js';
import { REDUCTION_NAMES, type ReductionName } from '../reduce/methods.js';
import { solve } from '../solve/solve.js';
import type { Problem, Solution } from '../types.js';
import { type Comparison, type Entry, type Run, summariseComparison } from './comparison.js';
import { appraise, timed, unlessRuined } from './measure.js';

export type ComparedMethod = ReductionName | 'auto';

export interface CompareOptions {
  /** Default: every method. `auto` is always run, as the yardstick. */
  methods?: readonly ComparedMethod[];
  /** As in `solve`. Default 1. */
  candidates?: number;
  /** For each run. Default: 20 times the nodes of `auto`, and at least a million. */
  maxNodes?: number;
  /** For each run. Default: 20 times the time of `auto`, from 200 ms to 5 s. */
  timeoutMs?: number;
  /** Called after each run of one method on one problem. */
  onProgress?: (progress: { done: number; total: number; method: ComparedMethod }) => void;
}

const CHOICES: readonly ComparedMethod[] = ['auto', ...REDUCTION_NAMES];

/** A method that costs this many times what `auto` does has lost, and need not finish. */
const HOPELESS = 20;
const LEAST_NODES = 1e6;
const LEAST_MS = 200;
const MOST_MS = 5000;

/** Each method's first problem is repeated for this long, so that the engine has compiled it well. */
const WARM_UP_MS = 20;

/** Takes problems one at a time and keeps only figures, so that a file of any size can be compared. */
export class Comparer {
  readonly methods: readonly ComparedMethod[];
  readonly entries: Entry[] = [];
  private readonly options: CompareOptions;
  private isWarm = false;

  constructor(options: CompareOptions) {
    checkOptionNames(options, ['methods', 'candidates', 'maxNodes', 'timeoutMs', 'onProgress']);
    const { methods = CHOICES, candidates, maxNodes, timeoutMs } = options;
    checkOptions({ candidates, maxNodes, timeoutMs });
    if (!Array.isArray(methods) || methods.length === 0) refuseValue('methods', methods, 'a list of method names');
    this.methods = [
      ...new Set<ComparedMethod>(['auto', ...methods.map((name) => checkChoice('method', name, CHOICES))]),
    ];
    this.options = options;
  }

  /** Runs every method on a problem, pausing after each. It joins the comparison only once all have run. */
  *add(problem: Problem, id: string): Generator<ComparedMethod, void> {
    const runs: Run[] = [];
    for (const method of this.methods) {
      try {
        runs.push(this.run(problem, method, runs[0]));
      } catch (error) {
        if (!(error instanceof IntlsqError)) throw error;
        if (method === 'auto') return this.refuse(id, error);
        runs.push({ outcome: 'refused', nodes: 0, swaps: 0, ms: 0 });
      }
      yield method;
    }
    this.isWarm = true;
    this.entries.push({ id, runs });
  }

  refuse(id: string, { code, message }: { code: string; message: string }): void {
    this.entries.push({ id, error: { code, message } });
  }

  finish(): Comparison {
    return summariseComparison(this.methods, this.entries);
  }

  private run(problem: Problem, reduction: ComparedMethod, auto: Run | undefined): Run {
    const {
      candidates,
      maxNodes = auto && Math.max(LEAST_NODES, HOPELESS * auto.nodes),
      timeoutMs = Math.min(Math.max(LEAST_MS, HOPELESS * (auto?.ms ?? Infinity)), MOST_MS),
    } = this.options;
    const work = (): Solution => solve(problem, { reduction, candidates, maxNodes, timeoutMs });
    const { value, ms } = timed(work, this.isWarm ? undefined : WARM_UP_MS);
    const { nodes, swaps } = value.stats;
    const run: Run = { outcome: value.status === 'budget' ? 'budget' : 'solved', nodes, swaps, ms };
    // `auto` may reduce several times, CLLL needs the target, and a reduction that the clock stopped says nothing.
    if (reduction === 'auto' || reduction === 'constrained-lll' || ms >= timeoutMs) return run;
    const found = unlessRuined(() => appraise(problem, reduction, { timeoutMs }));
    return found
      ? { ...run, log10Condition: found.log10ConditionNumber, log10Defect: found.log10OrthogonalityDefect }
      : run;
  }
}

/** A user's `id` may be any JSON value. */
export function labelOf(id: unknown, fallback: string): string {
  return id === undefined ? fallback : typeof id === 'object' ? JSON.stringify(id) : String(id);
}

/**
 * Solves each problem with each method, under a budget, and recommends one.
 * A bad problem is listed in `tables.errors`, and the rest are still compared.
 *
 * @throws IntlsqError for a bad option, or if no problem is sound.
 */
export function compare(problems: readonly Problem[], options: CompareOptions = {}): Comparison {
  if (!Array.isArray(problems)) throw new IntlsqError('SHAPE', 'compare needs an array of problems');
  const comparer = new Comparer(options);
  const each = comparer.methods.length;
  problems.forEach((problem, i) => {
    let done = i * each;
    for (const method of comparer.add(problem, labelOf(problem?.id, `problem ${i + 1}`))) {
      options.onProgress?.({ done: ++done, total: problems.length * each, method });
    }
  });
  return comparer.finish();
}
