import { formatCount, formatNumber, plural } from '../../format.js';
import { LIMITS } from '../../limits.js';
import { REDUCTION_NAMES } from '../../reduce/methods.js';
import { reduce } from '../../reduce/reduce.js';
import type { ReduceOptions, Reduction } from '../../reduce/types.js';
import { batchCommand } from '../batch/command.js';
import { type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, countLabel, spreadOf } from '../batch/tally.js';
import { formatFields } from '../details.js';
import { choiceFlag, numberFlag } from '../flags.js';
import { checkOnTrivialLattice, LATTICE_PARTS, METHOD_FLAGS } from '../library-flags.js';

/** Past this order a matrix no longer fits a screen, and tells the eye nothing. */
const LARGEST_SHOWN = 12;

const endOf = ({ stats }: Reduction): string => (stats.converged ? 'converged' : 'stopped');

const profileOf = ({ D, R = [] }: Reduction): number[] => D ?? R.map((row, i) => row[i]);

function details(result: Reduction, width: number): string[] {
  const { method, transform, reduced, D, backwardError, stats } = result;
  const shown = (matrix: number[][]): number[][] | string =>
    Math.max(matrix.length, transform.length) <= LARGEST_SHOWN
      ? matrix
      : `${matrix.length}×${transform.length}: see --json or --output`;
  const work = [
    plural(stats.swaps, 'swap'),
    plural(stats.sizeReductions, 'size reduction'),
    plural(stats.iterations, 'iteration'),
    plural(stats.flops, 'flop'),
  ];
  return formatFields(
    [
      ['reduced', shown(reduced)],
      ['transform', shown(transform)],
      [D ? 'conditional variances' : 'Gram-Schmidt lengths', profileOf(result), (value) => formatNumber(value, 3)],
      ['method', `${method}, ${stats.converged ? 'converged' : 'stopped by a cap or a limit before it converged'}`],
      ['work', work.join(', ')],
      ['backward error', formatNumber(backwardError, 2)],
    ],
    width,
  );
}

const operation: Operation<'lattice', ReduceOptions, Reduction> = {
  kind: 'lattice',
  noun: 'lattice',
  check: (options) => checkOnTrivialLattice(reduce, options),
  run: reduce,
  limit: withTimeout,
  // Some methods stop at a cap of their own by design, which is no budget.
  ranOut: ({ stats }, { timeoutMs, maxIterations }) =>
    !stats.converged && ((timeoutMs ?? maxIterations) !== undefined || stats.flops >= LIMITS.defaultFlops),
  count(result, tally) {
    countLabel(tally, endOf(result));
    countFigure(tally, result.stats.swaps);
  },
  summarise: (tally) => spreadOf('swaps', tally),
  columns: () => [
    { title: 'n', width: 3 },
    { title: 'swaps', width: 7 },
    { title: 'size reductions', width: 15 },
    { title: 'flops', width: 11 },
    { title: 'backward error', width: 14 },
    { title: 'status', width: 9, left: true },
  ],
  row: (result) => [
    String(result.transform.length),
    formatCount(result.stats.swaps),
    formatCount(result.stats.sizeReductions),
    formatCount(result.stats.flops),
    formatNumber(result.backwardError, 2),
    endOf(result),
  ],
  details,
};

export default batchCommand({
  name: 'reduce',
  description: 'Reduces a basis, a Gram matrix or a covariance by the named method, and gives the exact transform.',
  operation,
  parts: LATTICE_PARTS,
  options: [
    {
      title: 'Reduction',
      flags: [
        choiceFlag('method', REDUCTION_NAMES, 'how to reduce (default: lll)'),
        ...METHOD_FLAGS,
        numberFlag('timeoutMs', 'MS', 'stop each reduction after this many milliseconds'),
      ],
    },
  ],
  examples: [
    ['Decorrelate as LAMBDA does, and see the matrices', 'reduce examples/al-borno.jsonl --method lambda --details'],
    ['Transforms and factors for NumPy', 'reduce examples/epochs.jsonl --delta 0.99 --output reduced.npz'],
  ],
});
