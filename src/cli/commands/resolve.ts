import { formatCount, formatFixed, formatNumber, formatPercent } from '../../format.js';
import { thresholdDraws } from '../../gnss/ffrt.js';
import { checkResolveOptions, ESTIMATOR_NAMES } from '../../gnss/options.js';
import { resolve } from '../../gnss/resolve.js';
import type { FloatSolution, Resolution, ResolveOptions } from '../../gnss/types.js';
import { batchCommand } from '../batch/command.js';
import { type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, countLabel, spreadOf, type Tally } from '../batch/tally.js';
import { formatFields } from '../details.js';
import { choiceFlag, fileFlag, numberFlag } from '../flags.js';
import { ESTIMATOR_FLAGS } from '../gnss-flags.js';
import { LIMIT_FLAGS } from '../library-flags.js';

const MISFIT = 'failed the model test';

/** A float of 10⁸ cycles needs its decimals too. */
const formatCycles = (value: number): string => (Number.isInteger(value) ? String(value) : value.toFixed(3));

function verdictOf({ status, accepted, fixed, fixedCount }: Resolution): string {
  if (status === 'budget') return 'out of budget';
  if (!accepted) return 'not fixed';
  return fixedCount < fixed.length ? 'partly fixed' : 'fixed';
}

const modelTestOf = ({ modelFits }: Resolution): string => (modelFits === null ? '-' : modelFits ? 'fits' : 'MISFIT');

function details(result: Resolution, width: number): string[] {
  const { accepted, fixed, candidates, squaredNorms, ratio, threshold, real } = result;
  const against = threshold === null ? '' : `, against a threshold of ${formatNumber(threshold, 4)}`;
  return formatFields(
    [
      ['verdict', `${verdictOf(result)}: ${result.reason}`],
      ...result.warnings.map((warning) => ['WARNING', warning] as const),
      [accepted ? 'ambiguities' : 'floats', fixed, formatCycles],
      ['best candidate', accepted ? undefined : candidates[0]],
      ['real parameters', real?.fixed, (value) => formatNumber(value, 12)],
      ['their deviations', real?.covariance.map((row, i) => Math.sqrt(row[i])), (value) => formatNumber(value, 3)],
      ['fixed', `${result.fixedCount} of ${fixed.length}, by ${result.estimator}`],
      ['squared norms', squaredNorms.length > 0 ? squaredNorms : undefined],
      ['ratio', ratio === null ? undefined : formatNumber(ratio, 4) + against],
      ['success rate', formatPercent(result.successRate)],
      ['failure rate', formatNumber(result.failureRate, 3)],
      ['ADOP', `${formatNumber(result.adop, 3)} cycles`],
      ['model test', result.modelFits === null ? undefined : result.modelFits ? 'passed' : 'failed'],
    ],
    width,
  );
}

function fixRate({ labels, records, refused }: Tally): string[] {
  const epochs = records - refused;
  if (epochs === 0) return [];
  const share = (label: string): string => {
    const count = labels.get(label) ?? 0;
    return `${formatPercent(count / epochs)} (${formatCount(count)} of ${formatCount(epochs)})`;
  };
  return [`fix rate: ${share('fixed')}${labels.has('partly fixed') ? `, and in part ${share('partly fixed')}` : ''}`];
}

function check(options: ResolveOptions): void {
  const settings = checkResolveOptions(options);
  if (settings.estimator === 'ffrt') thresholdDraws(settings);
}

const operation: Operation<'problem', ResolveOptions, Resolution> = {
  kind: 'problem',
  noun: 'epoch',
  check,
  run: (problem, options) => resolve(problem as FloatSolution, options),
  limit: withTimeout,
  ranOut: ({ status }) => status === 'budget',
  count(result, tally) {
    countLabel(tally, verdictOf(result));
    if (result.modelFits === false) countLabel(tally, MISFIT, 'remarks');
    if (result.status !== 'budget') countFigure(tally, result.ratio ?? undefined);
  },
  summarise: (tally) => [...fixRate(tally), ...spreadOf('ratio', tally)],
  columns: () => [
    { title: 'verdict', width: 13, left: true },
    { title: 'fixed', width: 5 },
    { title: 'ratio', width: 7 },
    { title: 'success', width: 7 },
    { title: 'ADOP', width: 6 },
    { title: 'model', width: 6, left: true },
    { title: 'ambiguities', width: 0 },
  ],
  row: (result) => [
    verdictOf(result),
    `${result.fixedCount}/${result.fixed.length}`,
    formatFixed(result.ratio ?? Number.NaN, 2),
    formatPercent(result.successRate),
    formatFixed(result.adop, 3),
    modelTestOf(result),
    result.accepted ? result.fixed.map(formatCycles).join(' ') : '',
  ],
  details,
};

export default batchCommand({
  name: 'resolve',
  description:
    'Fixes the ambiguities of GNSS float solutions, says whether to trust them, and corrects the real parameters.',
  operation,
  parts: [
    fileFlag('float', 'the float ambiguities, in cycles'),
    fileFlag('covariance', 'their covariance'),
    fileFlag('realFloat', 'the float real parameters, such as the baseline'),
    fileFlag('realCovariance', 'their covariance'),
    fileFlag('crossCovariance', 'a row for each real parameter, a column for each ambiguity'),
  ],
  options: [
    {
      title: 'Estimator',
      flags: [
        choiceFlag('estimator', ESTIMATOR_NAMES, 'how to fix (default: ratio)'),
        ...ESTIMATOR_FLAGS,
        { ...numberFlag('candidates', 'K', 'ils: how many of the best vectors to give (default: 2)'), short: 'k' },
        numberFlag('alpha', 'P', 'bie: the probability left outside its sum (default: 1e-6)'),
        numberFlag('maxCandidates', 'N', 'bie: the most vectors in its sum (default: 100000)'),
      ],
    },
    LIMIT_FLAGS,
  ],
  examples: [
    ['The ratio test on each epoch, and the fix rate', 'resolve examples/epochs.jsonl'],
    ['Fix only what is safe', 'resolve examples/epochs.jsonl --estimator partial --min-success-rate 0.95'],
    ['Results for a spreadsheet', 'resolve examples/epochs.jsonl --threshold 2 --output fixes.csv'],
  ],
});
