// Xu 2012, section 4: parallel Cholesky-based reduction against LLL, by condition number.

import { xu2012Basis } from '../generators/xu.js';
import { type Appraisal, appraise } from '../measure.js';
import { CAPS, CLAIMS, COMPARISONS, STOPPED, THRESHOLDS } from '../published/xu-2012.js';
import type { Random } from '../random.js';
import {
  distribution,
  type Estimate,
  greatest,
  isBelow,
  least,
  meanEstimate,
  percentage,
  withoutInterval,
} from '../statistics.js';
import { byName, type Group, keysOf, type Study } from '../study.js';
import { detailTable, type Findings, type Row } from '../tables.js';
import { beside, claimsTable, figuresTable, VERDICT_NOTE, winRate } from '../verdicts.js';

const SORTINGS = { ASCE: 'asce', SEQR: 'seqr', PERT: 'pert' } as const;

type Sorting = keyof typeof SORTINGS;
type Label = Sorting | 'input' | 'LLL' | 'Cholesky' | 'capped';
type Setting = { experiment: 1 | 2 | 3; singularLaw?: 'log-uniform' };

interface Sample {
  size: number;
  /** Of the Gram matrix. `Cholesky` is the better of ASCE and PERT; `capped` is the same within m iterations. */
  condition: Record<Label, number>;
  iterations: Record<Sorting, number>;
}

function sample(setting: Setting, random: Random): Sample {
  const design = xu2012Basis(random, setting).basis;
  const size = design.length;
  const sorted = (name: Sorting, maxIterations: number): Appraisal =>
    appraise({ design }, 'parallel-cholesky', { sorting: SORTINGS[name], maxIterations });
  const runs = byName(keysOf(SORTINGS), (name) => sorted(name, 3 * size));
  const capped = (name: Sorting): Appraisal => (runs[name].iterations <= size ? runs[name] : sorted(name, size));
  const condition = {
    ...byName(keysOf(SORTINGS), (name) => runs[name].conditionNumber),
    input: appraise({ design }, 'none').conditionNumber,
    LLL: appraise({ design }, 'lll', { delta: 0.75 }).conditionNumber,
    Cholesky: Math.min(runs.ASCE.conditionNumber, runs.PERT.conditionNumber),
    capped: Math.min(capped('ASCE').conditionNumber, capped('PERT').conditionNumber),
  };
  return { size, condition, iterations: byName(keysOf(SORTINGS), (name) => runs[name].iterations) };
}

function pairsOf(samples: readonly Sample[], first: Label, second: Label): number[][] {
  return samples.map(({ condition }) => [condition[first], condition[second]]);
}

/** One entry of Tables 1 to 5. */
function compareLabels(samples: readonly Sample[], column: string, name: string): Estimate {
  const [first, second] = column.split(' against ') as Label[];
  const pairs = pairsOf(samples, first, second);
  const better = name.includes('better') || name.includes('improvement');
  const counts = ([a, b]: number[]): boolean => (better ? isBelow(a, b) : isBelow(b, a));
  if (name.endsWith('(%)')) return percentage(pairs, counts);
  const changes = pairs.filter(counts).map(([a, b]) => Math.log10(a / b));
  return name.startsWith('mean') ? meanEstimate(changes) : withoutInterval((better ? least : greatest)(changes));
}

function capEffects(samples: readonly Sample[]): Record<keyof typeof CAPS.rows, Estimate> {
  const pairs = pairsOf(samples, 'Cholesky', 'capped');
  return {
    'the same (%)': percentage(pairs, ([a, b]) => !isBelow(a, b) && !isBelow(b, a)),
    'within a factor of 1.5 (%)': percentage(pairs, ([a, b]) => a <= 1.5 * b && b <= 1.5 * a),
    'halved (%)': percentage(pairs, ([a, b]) => a <= b / 2),
  };
}

/** `place` is the experiment's number, less 1. */
function figures(samples: readonly Sample[], place: number): Row[] {
  const [threshold, shares] = THRESHOLDS[place];
  const rows = [
    ...COMPARISONS[place].flatMap((table) =>
      beside<string, string>(table, (column, name) => compareLabels(samples, column, name)),
    ),
    ...beside<Label, string>(shares, (label) => percentage(samples, ({ condition }) => condition[label] < threshold)),
  ];
  if (place < 2) return rows;
  const caps = capEffects(samples);
  return [
    ...rows,
    ...beside(STOPPED, (name) => percentage(samples, ({ size, iterations }) => iterations[name] >= 3 * size)),
    ...beside(CAPS, (_, name) => caps[name]),
  ];
}

function summarise(groups: readonly Group<Setting, Sample>[]): Findings {
  const [first, second, third, reread] = groups.map(({ samples }) => samples);
  const experiments = [first, second, third];
  const curves = <Name extends string>(names: readonly Name[], value: (sample: Sample, name: Name) => number): Row[] =>
    experiments.flatMap((samples, i) =>
      names.flatMap((method) =>
        distribution(samples.map((one) => value(one, method))).map((point) => ({
          experiment: `Experiment ${i + 1}`,
          method,
          ...point,
        })),
      ),
    );
  const columns = (value: string): Record<string, string> => ({
    experiment: 'Experiment',
    method: 'Method',
    value,
    percent: 'Samples at or below (%)',
  });
  const curve = { mark: 'line', x: 'value', y: 'percent', colour: 'method', panel: 'experiment' } as const;
  const claims = claimsTable(CLAIMS, {
    beatsLll1: winRate(pairsOf(first, 'Cholesky', 'LLL')),
    beatsLll2: winRate(pairsOf(second, 'Cholesky', 'LLL')),
    beatsLll3: winRate(pairsOf(third, 'Cholesky', 'LLL')),
    asceBeatsSeqr: winRate(pairsOf(second, 'ASCE', 'SEQR')),
    lllBeatsSeqr: winRate(pairsOf(second, 'LLL', 'SEQR')),
    quickInLowDimensions: percentage(first, ({ size, iterations }) => greatest(Object.values(iterations)) <= size),
    capMattersLittle: capEffects(third)['within a factor of 1.5 (%)'],
  });
  return {
    tables: {
      claims,
      figures: figuresTable(experiments.flatMap(figures)),
      secondReading: {
        ...figuresTable(figures(reread, 2), 'Experiment 3 with log-uniform singular values'),
        detail: true,
      },
      conditions: detailTable(
        'Condition numbers',
        columns('Condition number of the Gram matrix'),
        curves(['Cholesky', 'LLL', 'input'], ({ condition }, name) => condition[name]),
      ),
      iterations: detailTable(
        'Iterations',
        columns('Iterations ÷ 3m'),
        curves(keysOf(SORTINGS), ({ size, iterations }, name) => iterations[name] / (3 * size)),
      ),
      caps: detailTable(
        'The cap on iterations',
        columns('Condition number, cap 3m ÷ cap m'),
        curves(['Cholesky'], ({ condition }) => condition.Cholesky / condition.capped),
      ),
    },
    timings: {},
    plots: [
      { title: 'Condition numbers (Fig. 3)', table: 'conditions', ...curve, logX: true },
      { title: 'Iterations by sorting (Fig. 2)', table: 'iterations', ...curve },
      { title: 'A cap of 3m iterations against a cap of m (Fig. 7)', table: 'caps', ...curve, logX: true },
    ],
  };
}

export const xu2012Study: Study<Setting, Sample> = {
  title: 'Xu 2012: parallel Cholesky-based reduction against LLL',
  notes: [
    'Experiment 1 has m = 3 to 20 and a condition number of 100 to 40,000; experiment 2 has m = 21 to 50; ' +
      'experiment 3 has m = 21 to 50 and 1e4 to 1.5e9. Our reading: the condition number is log-uniform, and the ' +
      'singular values are uniform between its two ends. Experiment 3 is also run with log-uniform singular values, ' +
      'to show how much that reading matters. Improvements are in log₁₀ of the condition number.',
    VERDICT_NOTE,
  ],
  samples: { quick: 4000, full: 10_000, most: 150_000 },
  settings: [{ experiment: 1 }, { experiment: 2 }, { experiment: 3 }, { experiment: 3, singularLaw: 'log-uniform' }],
  sample,
  summarise,
};
