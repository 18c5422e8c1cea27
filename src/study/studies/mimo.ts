// Ours: what each MIMO detector loses in errors, and saves in nodes, against the exact one.

import { sum } from '../../arrays.js';
import { DETECTOR_NAMES, type DetectorName, prepareChannel } from '../../mimo/index.js';
import { times } from '../generators/matrices.js';
import { rayleighLink, transmit } from '../generators/mimo.js';
import type { Random } from '../random.js';
import { count, type Estimate, mapEstimate, mean, meanEstimate, ratioOfMeans } from '../statistics.js';
import { byName, type Group, keysOf, type Study, samplesWhere, steps } from '../study.js';
import { detailTable, type Findings, formatCell, type Row, table } from '../tables.js';
import { type Claim, claimsTable, ESTIMATE_COLUMNS } from '../verdicts.js';

/** Each with the least of its signal-to-noise ratios, in decibels. */
const SYSTEMS = {
  '4×4 QPSK': { streams: 4, constellation: 'qpsk', leastSnr: 0 },
  '4×4 16-QAM': { streams: 4, constellation: 'qam16', leastSnr: 8 },
  '8×8 64-QAM': { streams: 8, constellation: 'qam64', leastSnr: 16 },
} as const;

/** Decibels above a system's least ratio: all that are run, and the level at which the detectors are ranked. */
const SNR_RISES = steps(0, 18, 3);
const RANKED_RISE = 15;

/** Sent over each channel. */
const VECTORS = 10;
const MAX_NODES = 1e6;

const lower = (first: string, second: string): Claim => ({
  source: 'ours',
  statement: `${first} makes fewer bit errors than ${second} at a high signal-to-noise ratio`,
  measure: `errors, ${first} ÷ ${second}`,
  below: 1,
});

const CLAIMS = {
  zeroForcingMeetsTheory: {
    source: 'theory',
    statement: 'Zero forcing on QPSK has the bit error rate of one Rayleigh branch',
    measure: 'measured ÷ closed form, 4×4 QPSK',
    above: 0.9,
    below: 1.1,
  },
  mmseBeatsZeroForcing: lower('mmse', 'zero-forcing'),
  sicBeatsZeroForcing: lower('sic', 'zero-forcing'),
  reductionHelpsSic: lower('lr-sic', 'sic'),
  mlBeatsReducedSic: lower('ml', 'lr-sic'),
  searchShrinks: {
    source: 'ours',
    statement: 'The exact search shrinks as the signal-to-noise ratio grows',
    measure: 'nodes of ml, highest ratio ÷ lowest, 8×8 64-QAM',
    below: 1,
  },
} satisfies Record<string, Claim>;

type Setting = { system: keyof typeof SYSTEMS; snr: number };
type Groups = readonly Group<Setting, Sample>[];

/** Over the vectors of one channel. `errors` is the share of their bits that are wrong. */
type Sample = Record<DetectorName, { errors: number; nodes: number; overBudget: number }>;

function sample({ system, snr }: Setting, random: Random): Sample {
  const link = rayleighLink(random, { ...SYSTEMS[system], snr });
  const sent = times(VECTORS, () => transmit(random, link));
  return byName(DETECTOR_NAMES, (method) => {
    const receiver = prepareChannel(link, { method, maxNodes: MAX_NODES });
    const found = sent.map(({ received }) => receiver.detect(received));
    const wrong = found.map(({ bits }, i) => sum(bits.map((bit, j) => bit ^ sent[i].bits[j])));
    return {
      errors: sum(wrong) / (VECTORS * sent[0].bits.length),
      nodes: mean(found.map(({ stats }) => stats.nodes)),
      overBudget: count(found, ({ status }) => status === 'budget'),
    };
  });
}

const riseOf = ({ system, snr }: Setting): number => snr - SYSTEMS[system].leastSnr;

/** On a square channel, zero forcing leaves each stream one Rayleigh branch: ½(1 − √(γ / (1 + γ))), with γ for a bit. */
function zeroForcingRate({ system, snr }: Setting): number {
  const perBit = 10 ** (snr / 10) / SYSTEMS[system].streams / 2;
  return (1 - Math.sqrt(perBit / (1 + perBit))) / 2;
}

function measureClaims(groups: Groups): Record<keyof typeof CLAIMS, Estimate> {
  const high = samplesWhere(groups, (setting) => riseOf(setting) >= RANKED_RISE);
  const errors = (method: DetectorName): number[] => high.map((one) => one[method].errors);
  const nodesAt = (rise: number): number[] =>
    samplesWhere(groups, (setting) => setting.system === '8×8 64-QAM' && riseOf(setting) === rise).map(
      ({ ml }) => ml.nodes,
    );
  const qpsk = groups.filter(({ setting }) => setting.system === '4×4 QPSK');
  return {
    zeroForcingMeetsTheory: meanEstimate(
      qpsk.flatMap(({ setting, samples }) =>
        samples.map((one) => one['zero-forcing'].errors / zeroForcingRate(setting)),
      ),
    ),
    mmseBeatsZeroForcing: ratioOfMeans(errors('mmse'), errors('zero-forcing')),
    sicBeatsZeroForcing: ratioOfMeans(errors('sic'), errors('zero-forcing')),
    reductionHelpsSic: ratioOfMeans(errors('lr-sic'), errors('sic')),
    mlBeatsReducedSic: ratioOfMeans(errors('ml'), errors('lr-sic')),
    searchShrinks: ratioOfMeans(nodesAt(Math.max(...SNR_RISES)), nodesAt(0)),
  };
}

function describe({ setting, samples }: Group<Setting, Sample>): Row[] {
  return DETECTOR_NAMES.map((method) => {
    const runs = samples.map((one) => one[method]);
    const rate = meanEstimate(runs.map(({ errors }) => errors));
    return {
      ...setting,
      method,
      // With no error seen, the spread of the samples says nothing.
      ...(rate.ours > 0 ? mapEstimate(rate, (value) => Math.max(value, 0)) : { ours: 0 }),
      nodes: mean(runs.map(({ nodes }) => nodes)),
      overBudget: sum(runs.map(({ overBudget }) => overBudget)),
    };
  });
}

function summarise(groups: Groups): Findings {
  const columns = {
    system: 'System',
    method: 'Detector',
    snr: 'Signal-to-noise ratio (dB)',
    ...ESTIMATE_COLUMNS,
    ours: 'Bit error rate',
    nodes: 'Mean nodes',
    overBudget: 'Over budget',
  };
  const ranked = groups.filter(({ setting }) => riseOf(setting) === RANKED_RISE);
  const budgets = keysOf(SYSTEMS).map((system) => ({
    system,
    overBudget: sum(samplesWhere(groups, (setting) => setting.system === system).map(({ ml }) => ml.overBudget)),
  }));
  const curve = { table: 'settings', mark: 'line', x: 'snr', colour: 'method', panel: 'system', logY: true } as const;
  return {
    tables: {
      claims: claimsTable(CLAIMS, measureClaims(groups)),
      detectors: table('The detectors at a high signal-to-noise ratio', columns, ranked.flatMap(describe)),
      budgets: table('Searches of ml, at every ratio', { system: 'System', overBudget: 'Over budget' }, budgets),
      settings: detailTable('By system and signal-to-noise ratio', columns, groups.flatMap(describe)),
    },
    timings: {},
    plots: [
      { title: 'Bit error rate, where an error was seen', y: 'ours', ...curve },
      { title: 'Nodes for each received vector, for the detectors that visit any', y: 'nodes', ...curve },
    ],
  };
}

export const mimoStudy: Study<Setting, Sample> = {
  title: 'MIMO detectors: errors and nodes against the signal-to-noise ratio',
  notes: [
    `A sample is one flat Rayleigh channel, known to the receiver, and ${VECTORS} uncoded vectors that every detector ` +
      'is given. The signal-to-noise ratio is that at one receive antenna. The intervals are over channels. A search ' +
      `that passes ${formatCell(MAX_NODES)} nodes is counted as over budget, and its best symbols so far are used.`,
  ],
  samples: { quick: 5000, full: 5000, most: 20_000 },
  settings: keysOf(SYSTEMS).flatMap((system) =>
    SNR_RISES.map((rise) => ({ system, snr: SYSTEMS[system].leastSnr + rise })),
  ),
  sample,
  summarise,
};
