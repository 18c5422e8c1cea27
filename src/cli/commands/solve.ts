import { formatFixed, formatNumber, plural } from '../../format.js';
import { solveAsync } from '../../parallel/solve-async.js';
import { BOUND_NAMES, checkOptions, SEARCH_NAMES } from '../../problem/options.js';
import { REDUCTION_NAMES } from '../../reduce/methods.js';
import { solve } from '../../solve/solve.js';
import type { Problem, Progress, Solution, SolveOptions } from '../../types.js';
import { batchCommand } from '../batch/command.js';
import { type LongRun, type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, countLabel, spreadOf } from '../batch/tally.js';
import { type Field, formatFields } from '../details.js';
import { choiceFlag, numberFlag } from '../flags.js';
import { LIMIT_FLAGS, METHOD_FLAGS, PROBLEM_PARTS } from '../library-flags.js';
import { STATUS_WORDS, statusLabel } from '../status.js';

const LONG_VECTOR = 20;
const FEW_CHANGES = 6;

/** Two candidates give the ratio. `within` alone asks for every point. */
function withDefaults(options: SolveOptions): SolveOptions {
  return options.candidates === undefined && options.within === undefined ? { ...options, candidates: 2 } : options;
}

function solveLong(problem: Problem, options: SolveOptions, { signal, threads, report }: LongRun): Promise<Solution> {
  const onProgress = ({ nodes, bestSquaredNorm: best }: Progress): void =>
    report(best < Infinity ? `best squared norm ${formatNumber(best)}, ${plural(nodes, 'node')}` : 'no point yet');
  return solveAsync(problem, { ...withDefaults(options), signal, threads, onProgress });
}

/** The second squared norm over the first. */
function ratioOf({ squaredNorms: [first, second] }: Solution): number | undefined {
  if (second === undefined) return undefined;
  return first === second ? 1 : second / first;
}

/** Nobody can spot the difference between two long vectors, so a small one is spelt out. Entries count from 1. */
function runnerUp(candidate: number[], best: number[]): number[] | string {
  const changes = candidate.flatMap((entry, i) => (entry === best[i] ? [] : [`entry ${i + 1} is ${entry}`]));
  return best.length > LONG_VECTOR && changes.length <= FEW_CHANGES
    ? `as the best, but ${changes.join(', ')}`
    : candidate;
}

function details(solution: Solution, width: number): string[] {
  const { status, candidates, squaredNorms, real, stats } = solution;
  const ratio = ratioOf(solution);
  const fieldsOf = (rank: number): Field[] => [
    [
      ['best', 'second'][rank] ?? `candidate ${rank + 1}`,
      rank === 0 ? candidates[0] : runnerUp(candidates[rank], candidates[0]),
    ],
    ['real', real?.[rank]],
    ['squared norm', formatNumber(squaredNorms[rank])],
  ];
  const fields: Field[] = [
    ...candidates.flatMap((_, rank) => fieldsOf(rank)),
    ['points', candidates.length > 2 ? plural(candidates.length, 'point') : undefined],
    ['ratio', ratio === undefined ? undefined : formatNumber(ratio, 4)],
    ['status', STATUS_WORDS[status]],
    ['search', `${plural(stats.nodes, 'node')}, after ${stats.reduction}`],
    ['nodes per level', stats.nodesPerLevel],
  ];
  return formatFields(fields, width);
}

const operation: Operation<'problem', SolveOptions, Solution> = {
  kind: 'problem',
  noun: 'problem',
  check: (options) => checkOptions(options),
  run: (problem, options) => solve(problem, withDefaults(options)),
  limit: (options, timeoutMs) => withTimeout(withDefaults(options), timeoutMs),
  runLong: solveLong,
  ranOut: ({ status }) => status === 'budget',
  count(solution, tally) {
    countLabel(tally, statusLabel(solution.status));
    if (solution.status === 'optimal') countFigure(tally, ratioOf(solution));
  },
  summarise: (tally) => spreadOf('ratio', tally),
  columns: () => [
    { title: 'n', width: 3 },
    { title: 'squared norm', width: 12 },
    { title: 'ratio', width: 8 },
    { title: 'status', width: 11, left: true },
    { title: 'best', width: 0 },
  ],
  row: (solution) => [
    String(solution.candidates[0]?.length ?? '-'),
    formatFixed(solution.squaredNorms[0] ?? Number.NaN, 4),
    formatFixed(ratioOf(solution) ?? Number.NaN, 2),
    statusLabel(solution.status),
    solution.candidates[0]?.join(' ') ?? '',
  ],
  details,
};

export default batchCommand({
  name: 'solve',
  description:
    'Finds the integer vectors x that minimise (x − float)ᵀ covariance⁻¹ (x − float), or ‖observations − design·x‖².',
  operation,
  parts: PROBLEM_PARTS,
  options: [
    {
      title: 'Search',
      flags: [
        { ...numberFlag('candidates', 'K', 'how many of the best points to give (default: 2)'), short: 'k' },
        numberFlag('within', 'X', 'give every point up to this squared norm'),
        choiceFlag('search', SEARCH_NAMES, 'how to search (default: schnorr-euchner)'),
        choiceFlag('bound', BOUND_NAMES, 'how to prune in a box or an ellipsoid (default: relaxation)'),
        { name: 'nodesPerLevel', help: 'count the nodes at each depth of the tree' },
      ],
    },
    {
      title: 'Reduction',
      flags: [
        choiceFlag('reduction', ['auto', ...REDUCTION_NAMES], 'how to reduce first (default: auto)'),
        ...METHOD_FLAGS,
      ],
    },
    LIMIT_FLAGS,
  ],
  examples: [
    ['A line for each problem, and a summary', 'solve examples/epochs.jsonl'],
    ['The five best points of each, for a program', 'solve examples/al-borno.jsonl --candidates 5 --json'],
    ['Results for MATLAB or Octave', 'solve examples/epochs.jsonl --output fixed.mat'],
  ],
});
