// Xie, Chang and Al Borno 2011, section V: 200 runs a dimension. Its results are plots, with no figure in the text.
import type { Claim } from '../verdicts.js';

export const CLAIMS = {
  belowLll1: {
    source: 'Fig. 1',
    statement: 'Partial LLL needs fewer flops than LLL on type 1',
    measure: 'flops, partial ÷ LLL',
    below: 1,
  },
  belowEffective1: {
    source: 'Fig. 1',
    statement: 'Partial LLL needs fewer flops than effective LLL on type 1',
    measure: 'flops, partial ÷ effective',
    below: 1,
  },
  belowLll2: {
    source: 'Fig. 3',
    statement: 'Partial LLL needs fewer flops than LLL on type 2',
    measure: 'flops, partial ÷ LLL',
    below: 1,
  },
  belowEffective2: {
    source: 'Fig. 3',
    statement: 'Partial LLL needs fewer flops than effective LLL on type 2',
    measure: 'flops, partial ÷ effective',
    below: 1,
  },
  stable: {
    source: 'Fig. 2',
    statement: 'LLL and partial LLL have a backward error of order nu on type 1',
    measure: 'above 100nu, % of runs',
    below: 1,
  },
  effectiveUnstable: {
    source: 'Fig. 2',
    statement: 'Effective LLL is sometimes unstable on type 1',
    measure: 'error above 1e-8 or refused, % of runs',
    above: 0,
  },
  babaiPerfect: {
    source: 'Fig. 4',
    statement: 'Babai points after LLL and partial LLL are all but free of errors on type 2',
    measure: 'symbol errors (%), n > 15',
    paper: 0,
    below: 1,
  },
  effectiveBabaiBad: {
    source: 'Fig. 4',
    statement: 'Babai points after effective LLL are bad on type 2 when n > 15',
    measure: 'symbol errors (%), n > 15',
    above: 10,
  },
} satisfies Record<string, Claim>;
