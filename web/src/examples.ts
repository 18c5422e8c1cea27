import alBorno from '../../examples/al-borno.jsonl?raw';
import box from '../../examples/box.json?raw';
import ellipsoid from '../../examples/ellipsoid.json?raw';
import epochs from '../../examples/epochs.jsonl?raw';
import mimo from '../../examples/mimo.json?raw';

const TWO_AMBIGUITIES = `{
  "float": [4.66, 3.17],
  "covariance": [
    [1.112, 0.796],
    [0.796, 0.571]
  ]
}
`;

const MATLAB_TEXT = `% Three ambiguities, as MATLAB has them
a = [5.45; 3.10; 2.97];
Q = [6.290 5.978 0.544
     5.978 6.292 2.340
     0.544 2.340 6.288];
`;

/** JSON with a line for each vector, and for each row of a matrix. */
function layOut(problem: Record<string, number[] | number[][]>): string {
  const short = (_key: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value);
  const text = JSON.stringify(problem, short, 2);
  return `${text.replace(/\[[^[\]]*\]/g, (row) => row.replace(/\s/g, '').replaceAll(',', ', '))}\n`;
}

async function oneEpoch(): Promise<string> {
  const { doubleDifferenceEpochs } = await import('intlsq/study');
  const [{ float, covariance }] = doubleDifferenceEpochs({ satellites: 8 });
  return layOut({ float, covariance });
}

/** A random lattice with a target near none of its points: the hardest kind, for its size. */
async function hardSearch(): Promise<string> {
  const { randomStream } = await import('intlsq/study');
  const random = randomStream(1);
  const size = 58;
  const vector = (bound: number): number[] => Array.from({ length: size }, () => random.integer(-bound, bound));
  return layOut({ observations: vector(9999), design: Array.from({ length: size }, () => vector(99)) });
}

/** The first is shown when the page opens. */
export const EXAMPLES: Record<string, () => string | Promise<string>> = {
  'Two ambiguities': () => TWO_AMBIGUITIES,
  'Three ambiguities, as MATLAB text': () => MATLAB_TEXT,
  'A simulated GNSS epoch, 14 ambiguities': oneEpoch,
  'A batch of simulated GNSS epochs': () => epochs,
  'The examples of Al Borno (2011)': () => alBorno,
  'A design, inside a box': () => box,
  'A design, inside an ellipsoid': () => ellipsoid,
  'A MIMO transmission': () => mimo,
  'A long search, 58 unknowns': hardSearch,
};
