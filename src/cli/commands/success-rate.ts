import { IntlsqError } from '../../errors.js';
import { formatCount, formatFixed, formatNumber, formatPercent } from '../../format.js';
import { checkSuccessRateOptions, ESTIMATOR_NAMES, SUCCESS_RATE_NAMES } from '../../gnss/options.js';
import { successRate } from '../../gnss/success-rate.js';
import type { Interval, SuccessRate, SuccessRateOptions } from '../../gnss/types.js';
import { type Part, parsePart } from '../../study/shards.js';
import type { Lattice, Matrix } from '../../types.js';
import { batchCommand } from '../batch/command.js';
import { type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, countLabel, spreadOf } from '../batch/tally.js';
import { formatFields } from '../details.js';
import { choiceFlag, fileFlag, usageError } from '../flags.js';
import { ESTIMATOR_FLAGS } from '../gnss-flags.js';
import { LIMIT_FLAGS } from '../library-flags.js';
import { longSuccessRate, type RateShard } from '../simulation.js';

type Options = SuccessRateOptions & { shard?: Part };

const SIMULATED_ESTIMATORS = ESTIMATOR_NAMES.filter((name) => name !== 'bie');

function covarianceOf(lattice: Lattice): Matrix {
  if ('covariance' in lattice) return lattice.covariance;
  throw new IntlsqError('SHAPE', 'a success rate needs the covariance of the ambiguities; name it with --covariance');
}

function check({ shard, ...options }: Options): void {
  checkSuccessRateOptions(options);
  if (shard && options.method !== 'simulation') throw usageError('--shard goes with --method simulation');
  if (shard && options.maxNodes !== undefined) throw usageError('--max-nodes cannot be shared among shards');
}

const formatInterval = (interval: Interval, format: (rate: number) => string): string =>
  interval.map(format).join(' to ');

const formatSmall = (rate: number): string => formatNumber(rate, 3);

function details(result: SuccessRate, width: number): string[] {
  const { method, estimator, samples, seed, intervals } = result;
  const rate = (name: 'success' | 'failure' | 'undecided', format: (rate: number) => string): string | undefined => {
    const value = result[name];
    const spread = intervals ? ` (95% interval ${formatInterval(intervals[name], format)})` : '';
    return value === undefined ? undefined : format(value) + spread;
  };
  const setting = (value: number | undefined): string | undefined =>
    value === undefined ? value : formatNumber(value);
  return formatFields(
    [
      ['success rate', rate('success', formatPercent)],
      ['failure rate', rate('failure', formatSmall)],
      ['undecided', result.undecided ? rate('undecided', formatPercent) : undefined],
      ['method', samples === undefined ? method : `${formatCount(samples)} draws for ${estimator}, seed ${seed}`],
      ['threshold', setting(result.threshold)],
      ['aperture', setting(result.aperture)],
      ['fixed', setting(result.fixedCount)],
      ['ADOP', `${formatNumber(result.adop, 3)} cycles`],
      ['status', result.status === 'budget' ? 'budget: the work was cut short' : undefined],
    ],
    width,
  );
}

function row({ success, failure, undecided, adop, intervals, status }: SuccessRate): string[] {
  const simulated = intervals ? [formatPercent(undecided ?? 0), formatInterval(intervals.success, formatPercent)] : [];
  const remark = status === 'budget' ? 'cut short' : '';
  return [formatFixed(adop, 3), formatPercent(success), formatSmall(failure), ...simulated, remark];
}

const SIMULATED_COLUMNS = [
  { title: 'undecided', width: 9 },
  { title: '95% interval', width: 18 },
];

/** A shard is only ever shown as JSON. */
const operation: Operation<'lattice', Options, SuccessRate | RateShard> = {
  kind: 'lattice',
  noun: 'covariance',
  check,
  run: (lattice, options) => successRate(covarianceOf(lattice), options),
  limit: (options, timeoutMs) => (options.shard ? undefined : withTimeout(options, timeoutMs)),
  runLong: (lattice, options, context) => longSuccessRate(covarianceOf(lattice), options, context),
  ranOut: (result) => ('format' in result ? result.isShort : result.status === 'budget'),
  count(result, tally) {
    if ('format' in result) return;
    if (result.status === 'budget') countLabel(tally, 'cut short');
    else countFigure(tally, result.failure);
  },
  summarise: (tally) => spreadOf('failure rate', tally),
  columns: ({ method }) => [
    { title: 'ADOP', width: 6 },
    { title: 'success', width: 7 },
    { title: 'failure', width: 9 },
    ...(method === 'simulation' ? SIMULATED_COLUMNS : []),
    { title: '', width: 0 },
  ],
  row,
  details,
};

export default batchCommand({
  name: 'success-rate',
  description:
    'Gives the probability that ambiguities of a covariance are fixed rightly: exact, bounded, approximated or simulated.',
  operation,
  bareMatrix: 'covariance',
  impliesJson: ({ shard }) => shard !== undefined,
  parts: [fileFlag('covariance', 'the covariance of the float ambiguities')],
  options: [
    {
      title: 'Method',
      flags: [choiceFlag('method', SUCCESS_RATE_NAMES, 'how to get the rate (default: bootstrapping)')],
    },
    {
      title: 'Simulation',
      flags: [
        choiceFlag('estimator', SIMULATED_ESTIMATORS, 'what to simulate (default: ils)'),
        ...ESTIMATOR_FLAGS,
        { name: 'shard', value: 'i/N', help: 'print part i of N of the draws, for intlsq merge', parse: parsePart },
      ],
    },
    LIMIT_FLAGS,
  ],
  examples: [
    ['The bootstrapped rate of each epoch', 'success-rate examples/epochs.jsonl'],
    ['An upper bound for integer least squares', 'success-rate examples/epochs.jsonl --method adop-upper'],
    [
      'How often the ratio test accepts wrong integers',
      'success-rate examples/al-borno.jsonl --method simulation --estimator ratio --samples 10000',
    ],
  ],
});
