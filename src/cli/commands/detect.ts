import { formatFixed, formatNumber, plural } from '../../format.js';
import { CONSTELLATION_NAMES, type ConstellationName } from '../../mimo/constellations.js';
import { detect } from '../../mimo/detect.js';
import { checkDetectOptions, DETECTOR_NAMES } from '../../mimo/options.js';
import type { Detection, DetectionProblem, DetectOptions } from '../../mimo/types.js';
import { batchCommand } from '../batch/command.js';
import { type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, countLabel, spreadOf } from '../batch/tally.js';
import { formatFields } from '../details.js';
import { choiceFlag, fileFlag, numberFlag, numberOrFileFlag, usageError } from '../flags.js';
import { LIMIT_FLAGS } from '../library-flags.js';
import { STATUS_WORDS, statusLabel } from '../status.js';

type Options = DetectOptions & { constellation?: ConstellationName };

function run(record: object, { constellation, ...options }: Options): Detection {
  const problem = (constellation ? { ...record, constellation } : record) as DetectionProblem;
  if (problem.constellation === undefined) throw usageError('no constellation is named; give --constellation');
  return detect(problem, options);
}

/** A group for each stream. */
function formatBits({ bits, symbols }: Detection): string {
  const size = bits.length / symbols.re.length;
  return symbols.re.map((_, i) => bits.slice(i * size, (i + 1) * size).join('')).join(' ');
}

function formatSymbols({ symbols: { re, im } }: Detection): string {
  const imaginary = (part: number): string => (part === 0 ? '' : `${part > 0 ? '+' : ''}${part.toFixed(3)}i`);
  return re.map((part, i) => part.toFixed(3) + imaginary(im[i])).join(' ');
}

function details(detection: Detection, width: number): string[] {
  const { llrs, squaredNorm, status, stats } = detection;
  return formatFields(
    [
      ['bits', formatBits(detection)],
      ['symbols', formatSymbols(detection)],
      ['LLRs', llrs, (llr) => formatNumber(llr, 4)],
      ['squared norm', formatNumber(squaredNorm)],
      ['status', STATUS_WORDS[status]],
      ['search', plural(stats.nodes, 'node')],
    ],
    width,
  );
}

const weakestLlr = (llrs: readonly number[]): number => Math.min(...llrs.map(Math.abs));

const operation: Operation<'detection', Options, Detection> = {
  kind: 'detection',
  noun: 'received vector',
  check: ({ constellation: _, ...options }) => checkDetectOptions(options),
  run,
  limit: withTimeout,
  ranOut: ({ status }) => status === 'budget',
  count({ status, squaredNorm }, tally) {
    countLabel(tally, statusLabel(status));
    countFigure(tally, squaredNorm);
  },
  summarise: (tally) => spreadOf('squared norm', tally),
  columns: ({ soft }) => [
    { title: 'squared norm', width: 12 },
    ...(soft ? [{ title: 'least |LLR|', width: 11 }] : []),
    { title: 'status', width: 11, left: true },
    { title: 'bits', width: 0 },
  ],
  row: (detection) => [
    formatFixed(detection.squaredNorm, 4),
    ...(detection.llrs ? [formatFixed(weakestLlr(detection.llrs), 2)] : []),
    statusLabel(detection.status),
    formatBits(detection),
  ],
  details,
};

export default batchCommand({
  name: 'detect',
  description: 'Finds the symbols and bits that were sent over a MIMO channel: received = channel·symbols + noise.',
  operation,
  parts: [
    fileFlag('channel', 'a row for each receive antenna, a column for each stream'),
    fileFlag('received', 'one received vector, or many'),
    numberOrFileFlag('noiseVariance', 'of the complex noise at one antenna; mmse and --soft need it'),
  ],
  options: [
    {
      title: 'Detection',
      flags: [
        choiceFlag('constellation', CONSTELLATION_NAMES, "of every stream, in place of the file's"),
        choiceFlag('method', DETECTOR_NAMES, 'how to detect (default: ml)'),
        numberFlag('k', 'K', 'k-best: the survivors at each level (default: 16)'),
        { name: 'soft', help: 'ml: add the max-log LLR of each bit; positive means 0' },
        numberFlag('clip', 'X', 'the greatest magnitude of an LLR (default: 1e6)'),
      ],
    },
    LIMIT_FLAGS,
  ],
  examples: [
    ['The most likely bits', 'detect examples/mimo.json'],
    ['Soft bits for a decoder', 'detect examples/mimo.json --soft --clip 20 --json'],
    ['A linear detector, told of more noise', 'detect examples/mimo.json --method mmse --noise-variance 0.2'],
  ],
});
