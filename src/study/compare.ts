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

/**
 * Whichever method runs first meets a cold cache, and a busy spell hits only some. So the methods that take less than
 * `BRIEF_MS` are timed again in turn, `ROUNDS` times, and each keeps its least time.
 */
const BRIEF_MS = 20;
const ROUNDS = 2;

/** Every gain is measured against `auto`, so a run of it that one stall could explain is repeated once. */
const STALL_MS = 1000;

/** On a thread's first problem the rounds go on for this long, so that the engine has compiled every method well. */
const WARM_UP_MS = 500;
let isWarm = false;

/** A run, and how to repeat it. */
interface Trial {
  readonly run: Run;
  readonly work?: () => Solution;
}

/** Checks the options, and returns the methods to run, `auto` first. */
export function checkMethods(options: CompareOptions): ComparedMethod[] {
  checkOptionNames(options, ['methods', 'candidates', 'maxNodes', 'timeoutMs', 'onProgress']);
  const { methods = CHOICES, candidates, maxNodes, timeoutMs } = options;
  checkOptions({ candidates, maxNodes, timeoutMs });
  if (!Array.isArray(methods) || methods.length === 0) refuseValue('methods', methods, 'a list of method names');
  return [...new Set<ComparedMethod>(['auto', ...methods.map((name) => checkChoice('method', name, CHOICES))])];
}

function attempt(problem: Problem, reduction: ComparedMethod, options: CompareOptions, auto: Run | undefined): Trial {
  const {
    candidates,
    maxNodes = auto && Math.max(LEAST_NODES, HOPELESS * auto.nodes),
    timeoutMs = Math.min(Math.max(LEAST_MS, HOPELESS * (auto?.ms ?? Infinity)), MOST_MS),
  } = options;
  const work = (): Solution => solve(problem, { reduction, candidates, maxNodes, timeoutMs });
  const { value, ms } = timed(work, 0);
  const { nodes, swaps } = value.stats;
  const run: Run = { outcome: value.status === 'budget' ? 'budget' : 'solved', nodes, swaps, ms };
  // `auto` may reduce several times, two methods need the target, and a reduction that the clock stopped says nothing.
  if (['auto', 'constrained-lll', 'chang-han'].includes(reduction) || ms >= timeoutMs) return { run, work };
  const found = unlessRuined(() => appraise(problem, reduction as ReductionName, { timeoutMs }));
  const quality = {
    log10ConditionNumber: found?.log10ConditionNumber,
    log10OrthogonalityDefect: found?.log10OrthogonalityDefect,
  };
  return { run: { ...run, ...quality }, work };
}

function retime(trials: readonly Trial[]): void {
  const [auto] = trials;
  if (auto.work && auto.run.outcome === 'solved' && auto.run.ms >= BRIEF_MS && auto.run.ms < STALL_MS) {
    auto.run.ms = Math.min(auto.run.ms, timed(auto.work, 0).ms);
  }
  const brief = trials.filter(({ run }) => run.outcome === 'solved' && run.ms < BRIEF_MS);
  if (brief.length === 0) return;
  const until = isWarm ? 0 : performance.now() + WARM_UP_MS;
  for (let round = 0; round < ROUNDS || performance.now() < until; round++) {
    for (const { run, work } of brief) if (work) run.ms = Math.min(run.ms, timed(work, 0).ms);
  }
  isWarm = true;
}

/** Every method on one problem. Only figures are kept, so that a file of any size can be compared. */
export function compareOne(
  problem: Problem,
  id: string,
  options: CompareOptions,
  onRun?: (method: ComparedMethod) => void,
): Entry {
  const trials: Trial[] = [];
  for (const method of checkMethods(options)) {
    try {
      trials.push(attempt(problem, method, options, trials[0]?.run));
    } catch (error) {
      if (!(error instanceof IntlsqError)) throw error;
      if (method === 'auto') return { id, error: { code: error.code, message: error.message } };
      trials.push({ run: { outcome: 'refused', nodes: 0, swaps: 0, ms: 0 } });
    }
    onRun?.(method);
  }
  retime(trials);
  return { id, runs: trials.map(({ run }) => run) };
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
  const methods = checkMethods(options);
  const total = problems.length * methods.length;
  const entries = problems.map((problem, i) => {
    let done = i * methods.length;
    const onRun = (method: ComparedMethod): void => options.onProgress?.({ done: ++done, total, method });
    return compareOne(problem, labelOf(problem?.id, `problem ${i + 1}`), options, onRun);
  });
  return summariseComparison(methods, entries);
}
