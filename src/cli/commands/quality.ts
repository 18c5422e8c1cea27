import { formatFixed, formatNumber } from '../../format.js';
import { quality } from '../../quality/quality.js';
import type { Quality, QualityOptions } from '../../quality/types.js';
import { batchCommand } from '../batch/command.js';
import { type Operation, withTimeout } from '../batch/operation.js';
import { countFigure, spreadOf } from '../batch/tally.js';
import { formatFields } from '../details.js';
import { numberFlag } from '../flags.js';
import { checkOnTrivialLattice, LATTICE_PARTS, LIMIT_FLAGS } from '../library-flags.js';

const DIGITS = 4;

const shown = (value: number): string => formatNumber(value, DIGITS);

/** From a logarithm, since the figure itself may be past the largest double. */
function formatPower(log10: number): string {
  if (log10 < 5) return formatNumber(10 ** log10, DIGITS);
  const [mantissa, carry] = (10 ** (log10 % 1)).toExponential(2).split('e');
  return `${mantissa}e+${Math.floor(log10) + Number(carry)}`;
}

function lengthDefectOf({ lengthDefect, lengthDefectStatus }: Quality): string | undefined {
  return lengthDefect === undefined ? undefined : (lengthDefectStatus === 'budget' ? '≥ ' : '') + shown(lengthDefect);
}

function details(result: Quality, width: number): string[] {
  const isCovariance = result.conditionNumberOf === 'covariance';
  const matrix = isCovariance ? 'covariance' : 'Gram matrix';
  return formatFields(
    [
      ['dimension', String(result.dimension)],
      ['condition number', `${formatPower(result.log10ConditionNumber)}, of the ${matrix}`],
      ['elongation', formatPower(result.log10ConditionNumber / 2)],
      ['orthogonality defect', formatPower(result.log10OrthogonalityDefect)],
      ['minimum angle', `${shown(result.minimumAngle)}°`],
      ['Hermite factor', formatNumber(result.hermiteFactor)],
      ['Hermite defect', shown(result.hermiteDefect)],
      ['shortest length', shown(result.shortestLength)],
      ['length ratio', shown(result.lengthRatio)],
      ['length defect', lengthDefectOf(result)],
      ["Seysen's measure", shown(result.seysenMeasure)],
      ['sum of correlations', shown(result.correlationSum)],
      ['predicted nodes', formatPower(result.log10PredictedNodes)],
      [
        isCovariance ? 'conditional variances' : 'Gram-Schmidt lengths',
        result.profile,
        (value) => formatNumber(value, 3),
      ],
    ],
    width,
  );
}

const operation: Operation<'lattice', QualityOptions, Quality> = {
  kind: 'lattice',
  noun: 'lattice',
  check: (options) => checkOnTrivialLattice(quality, options),
  run: quality,
  limit: withTimeout,
  ranOut: ({ lengthDefectStatus }) => lengthDefectStatus === 'budget',
  count: ({ conditionNumber }, tally) => countFigure(tally, conditionNumber),
  summarise: (tally) => spreadOf('condition number', tally),
  columns: ({ lengthDefect }) => [
    { title: 'n', width: 3 },
    { title: 'condition', width: 9 },
    { title: 'orth. defect', width: 12 },
    { title: 'min. angle', width: 10 },
    { title: 'Hermite factor', width: 14 },
    { title: 'predicted nodes', width: 15 },
    ...(lengthDefect ? [{ title: 'length defect', width: 13 }] : []),
  ],
  row: (result) => [
    String(result.dimension),
    formatPower(result.log10ConditionNumber),
    formatPower(result.log10OrthogonalityDefect),
    `${formatFixed(result.minimumAngle, 2)}°`,
    formatFixed(result.hermiteFactor, 4),
    formatPower(result.log10PredictedNodes),
    lengthDefectOf(result) ?? '',
  ],
  details,
};

export default batchCommand({
  name: 'quality',
  description: 'Measures how well reduced a basis, a Gram matrix or a covariance is, as it is given.',
  operation,
  parts: LATTICE_PARTS,
  options: [
    {
      title: 'Measures',
      flags: [
        { name: 'lengthDefect', help: 'add the length defect, which needs a search for the shortest vector' },
        numberFlag('within', 'X', 'predict the search for this squared norm (default: one that holds one point)'),
      ],
    },
    LIMIT_FLAGS,
  ],
  examples: [
    ['The main measures of each epoch', 'quality examples/epochs.jsonl'],
    ['Every measure', 'quality examples/al-borno.jsonl --length-defect --details'],
  ],
});
