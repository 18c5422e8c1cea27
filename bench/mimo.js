// Exact ML detection beside the sphere decoder of IT++, on the same problems: a fresh Rayleigh channel for each.
import { bitsPerSymbol, detect, prepareChannel } from 'intlsq/mimo';
import { rayleigh, transmit } from '../test/mimo/support.js';
import { seeded } from '../test/support/random.js';
import { buildPeer, runPeer } from './support/peers.js';
import { printTable, ratio } from './support/table.js';
import { microsecondsEach } from './support/timing.js';

/** Antennas, constellation, and signal-to-noise ratios in dB at each receive antenna. */
const CASES = [
  [4, 'qam16', [10, 20, 30]],
  [8, 'qam64', [20, 25, 30, 35]],
];

const PROBLEMS = 1000;
const SECONDS = 0.5;

/** IT++ needs a first radius. It gets whichever of these multiples of the noise's length suits it best. */
const RADIUS_FACTORS = [0.7, 1, 1.4, 2];

/** IT++'s amplitudes have energy 1 on each axis, where ours have 1/2. */
function realProblem({ channel: { re, im }, received }) {
  const rows = [
    ...re.map((row, i) => [...row, ...im[i].map((entry) => -entry)]),
    ...im.map((row, i) => [...row, ...re[i]]),
  ];
  return [...rows.flat().map((entry) => entry * Math.SQRT1_2), ...received.re, ...received.im];
}

/** Its microseconds a problem, and how often its point is as near as ours. */
function timePeer(program, problems) {
  const { channel, constellation, noiseVariance } = problems[0];
  const antennas = channel.re.length;
  const doubles = problems.flatMap(realProblem);
  const levels = 2 ** (bitsPerSymbol(constellation) / 2);
  const [microseconds, ...norms] = RADIUS_FACTORS.map((factor) =>
    runPeer(program, doubles, SECONDS, 2 * antennas, levels, factor * Math.sqrt(antennas * noiseVariance)),
  ).sort(([a], [b]) => a - b)[0];
  const ratios = problems.map((problem, i) => norms[i] / detect(problem).squaredNorm);
  if (ratios.some((value) => value < 1 - 1e-9)) throw new Error('IT++ found a nearer point');
  return { microseconds, agreeing: ratios.filter((value) => value < 1 + 1e-9).length };
}

function measure(program, antennas, constellation, decibels) {
  const random = seeded(decibels);
  const noiseVariance = antennas / 10 ** (decibels / 10);
  const draw = (channel) => transmit(random, channel, constellation, noiseVariance).problem;
  const problems = Array.from({ length: PROBLEMS }, () => draw(rayleigh(random, antennas, antennas)));
  const ours = microsecondsEach(problems, detect, 2 * SECONDS);
  const peer = program && timePeer(program, problems);

  const blocks = problems
    .slice(0, 100)
    .map((model) => ({ model, vectors: random.vector(100, () => draw(model.channel).received) }));
  const perBlock = microsecondsEach(
    blocks,
    ({ model, vectors }) => vectors.forEach(prepareChannel(model).detect),
    SECONDS,
  );
  const soft = microsecondsEach(problems.slice(0, 200), (problem) => detect(problem, { soft: true, clip: 8 }), SECONDS);
  return [
    `${antennas}x${antennas} ${constellation}`,
    decibels,
    1e6 / ours,
    peer && 1e6 / peer.microseconds,
    ratio(peer?.microseconds / ours),
    peer && `${peer.agreeing} of ${PROBLEMS}`,
    1e8 / perBlock,
    1e6 / soft,
  ];
}

export default async function benchmark() {
  const program = buildPeer('itpp.cpp', ['-litpp'], 'libitpp-dev');
  printTable(
    'Exact MIMO detections a second',
    ['Channel', 'SNR, dB', 'intlsq', 'IT++', 'Faster', 'Same distance', 'Prepared, 100 a channel', 'Soft, clip 8'],
    CASES.flatMap(([antennas, constellation, ratios]) =>
      ratios.map((decibels) => measure(program, antennas, constellation, decibels)),
    ),
  );
}
