import { checkWhole, refuseValue } from '../problem/checks.js';
import { requireSoundEntries } from '../problem/diagnose.js';
import { copyGrid, type Grid, isVector, requireFiniteVector } from '../problem/grid.js';
import { checkOptions, SOLVE_OPTIONS } from '../problem/options.js';
import { checkModel, type Statement, targetName, targetOf } from '../problem/statement.js';
import type { AsyncOptions, Problem, Solution } from '../types.js';
import { platformThreads, solveInTurns, type Watcher } from './in-turns.js';

const ASYNC_OPTIONS = [...SOLVE_OPTIONS, 'signal', 'onProgress', 'threads'];

/** The least time between two calls of `onProgress`. */
const PROGRESS_MS = 50;

/** Each holds a copy of the whole search, so a larger request is cut to this. */
const MOST_THREADS = 256;

/** A reduction cannot pause. Above these dimensions the cheapest one, or a named one, may take tens of milliseconds. */
const LARGEST_AUTO = 200;
const LARGEST_NAMED = 32;

/** A copy that the caller cannot change while the solve is under way, and that can be sent to a thread. */
function copyProblem(problem: Problem, statement: Statement): Problem {
  const { matrix, noiseMatrix, realDesign } = statement;
  const target = targetOf(statement, problem);
  // A copy turns whatever is not a number into NaN, so this is the last chance to name it.
  requireSoundEntries(statement);
  requireFiniteVector(targetName(statement), target);
  const copy: Record<string, unknown> = { [targetName(statement)]: Float64Array.from(target) };
  for (const { name, rows, columns, flat } of [matrix, noiseMatrix, realDesign]
    .filter(Boolean)
    .map((grid) => copyGrid(grid as Grid))) {
    copy[name] = name === noiseMatrix?.name && rows === 1 ? flat : { rows, columns, data: flat };
  }
  for (const key of ['lower', 'upper', 'radius']) {
    const value: unknown = Reflect.get(problem, key);
    copy[key] = isVector(value) ? Array.from(value) : value;
  }
  return copy as unknown as Problem;
}

function watcherOf({ signal, onProgress, threads }: AsyncOptions): Watcher {
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') refuseValue('signal', signal, 'an AbortSignal');
  if (onProgress !== undefined && typeof onProgress !== 'function') refuseValue('onProgress', onProgress, 'a function');
  const start = performance.now();
  let reportedAt = -Infinity;
  return {
    threads: threads === undefined ? undefined : Math.min(checkWhole('threads', threads, 1), MOST_THREADS),
    cancelled: () => signal?.aborted === true,
    report(nodes: number, bestSquaredNorm: number): void {
      const elapsedMs = performance.now() - start;
      if (elapsedMs - reportedAt < PROGRESS_MS) return;
      reportedAt = elapsedMs;
      onProgress?.({ nodes, elapsedMs, bestSquaredNorm });
    },
  };
}

/**
 * `solve`, without holding up the event loop. In Node a long search is shared among threads; a short one starts none.
 * An abort ends the search like any other limit: the promise resolves with status `budget` and the best points so far.
 */
export async function solveAsync(problem: Problem, options: AsyncOptions = {}): Promise<Solution> {
  const settings = checkOptions(options, ASYNC_OPTIONS);
  const watcher = watcherOf(options);
  const statement = checkModel(problem);
  const copy = copyProblem(problem, statement);
  if (statement.size > (settings.reduction === 'auto' ? LARGEST_AUTO : LARGEST_NAMED)) {
    const platform = await platformThreads();
    if (platform) return platform.solveElsewhere(copy, settings, watcher);
  }
  return solveInTurns(copy, settings, watcher);
}
