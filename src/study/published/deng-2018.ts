// Deng, Zhu and Yin 2018, section 4.3: 1,000 runs a setting.
import { type Claim, published } from '../verdicts.js';

/** Case 1 with m = 20 and κ = 2¹². A factor is LLL's condition number over 4-LLL's. */
export const HEADLINE = published('4.3.1', ['4-LLL against LLL'], {
  'better (%)': [64.7],
  'mean factor, less 1': [0.39],
  'greatest factor': [5.85],
});

/** Table 1, in milliseconds: m = n = 30, by log₂ κ. */
const TIMES = {
  log2Condition: [10, 11, 12, 13, 14, 15, 16],
  unpivoted: [536, 561, 595, 628, 651, 672, 714],
  pivoted: [230, 251, 286, 316, 341, 369, 412],
  lll: [217, 224, 222, 220, 222, 235, 239],
};

export const TIMED_CONDITIONS = TIMES.log2Condition;

/** Only ratios carry over from one machine and language to another. */
export const TIME_RATIOS = published(
  'Table 1',
  TIMES.log2Condition.map((power) => `κ = 2^${power}`),
  {
    'time, pivoted ÷ unpivoted': TIMES.pivoted.map((time, i) => time / TIMES.unpivoted[i]),
    'time, pivoted ÷ LLL': TIMES.pivoted.map((time, i) => time / TIMES.lll[i]),
  },
);

/** Equation 43: the n with the best condition number. */
export function fittedDepth(size: number, log2Condition: number): number {
  return (0.067 - 0.0027 * size + 0.0014 * log2Condition) * size ** 2;
}

export const CLAIMS = {
  beatsLll: {
    source: '4.3.1',
    statement: '4-LLL gives a lower condition number than LLL at m = 20, κ = 2^12',
    measure: 'better, % of samples',
    paper: 64.7,
    above: 50,
  },
  beatsLllEverywhere: {
    source: '4.3.1',
    statement: 'That holds in general',
    measure: 'wins, % of untied samples of every setting',
    above: 50,
  },
  levelsOff: {
    source: 'Fig. 4',
    statement: 'The gain levels off as n grows',
    measure: 'κ at n = 10 ÷ κ at n = 20, geometric mean, m = 20',
    above: 0.95,
    below: 1.05,
  },
  pivotingSavesSwaps: {
    source: 'Abstract',
    statement: 'Pivoting saves swaps',
    measure: 'swaps saved (%), m = n = 30, κ = 2^10',
    paper: 57,
    above: 0,
  },
  swapsFall: { source: 'Fig. 8', statement: 'Swaps fall as n grows', measure: 'swaps, n = m over n = 2', below: 1 },
} satisfies Record<string, Claim>;

export const TIME_CLAIMS = {
  pivotingSavesTime: {
    source: 'Table 1',
    statement: 'Pivoting saves time',
    measure: 'time saved (%), m = n = 30, κ = 2^10',
    paper: 57,
    above: 0,
  },
  nearLll: {
    source: 'Table 1',
    statement: 'With pivoting, n-LLL takes less than twice the time of LLL',
    measure: 'time, n-LLL ÷ LLL, m = n = 30, κ = 2^16',
    paper: 1.72,
    below: 2,
  },
} satisfies Record<string, Claim>;
