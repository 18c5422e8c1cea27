// Time and memory as n grows, on well-determined simulated GNSS problems; and memory over a long run.
import { doubleDifferenceEpochs } from 'intlsq/study';
import { rtklibTimer } from './support/peers.js';
import { simulated, solveTwo, typed } from './support/problems.js';
import { printTable, ratio } from './support/table.js';
import { microsecondsEach } from './support/timing.js';

const SIZES = [12, 30, 60, 120, 250, 500, 1000];

/** Beyond this, one call of the peer takes many seconds. */
const LARGEST_FOR_PEER = 500;

const MB = 2 ** 20;

/** The kernel's memory only grows, and V8 counts it as external but not as an array buffer. */
function kernelBytes() {
  const { external, arrayBuffers } = process.memoryUsage();
  return external - arrayBuffers;
}

function growth() {
  const rtklib = rtklibTimer();
  const atStart = kernelBytes();
  const rows = SIZES.map((n) => {
    const epochs = doubleDifferenceEpochs({ satellites: n / 2 + 1, frequencies: 2, epochs: n > 200 ? 1 : 20 });
    const problems = epochs.map(typed);
    const solutions = problems.map(solveTwo);
    if (solutions.some(({ status }) => status !== 'optimal')) throw new Error(`n = ${n} was not solved`);
    const bytes = kernelBytes() - atStart;
    const ours = microsecondsEach(problems, solveTwo) / 1000;
    const peer = n <= LARGEST_FOR_PEER ? rtklib?.(epochs) : undefined;
    const peerMs = peer && peer.microseconds / 1000;
    const memory = n > 100 ? [bytes / MB, bytes / n ** 2] : ['', ''];
    return [String(n), peerMs, peer && `${peer.givenUp} of ${epochs.length}`, ours, ratio(peerMs / ours), ...memory];
  });
  const header = ['n', 'RTKLIB, ms', 'It gives up on', 'intlsq, ms', 'Faster', 'Kernel memory, MB', 'Bytes / n²'];
  printTable('Growth with n', header, rows);
}

function longRun() {
  const problems = [6, 7, 8].flatMap((satellites) => simulated(satellites, 2)).map(typed);
  const rows = [];
  for (let done = 1; done <= 1_000_000; done++) {
    solveTwo(problems[done % problems.length]);
    if (done % 250_000 === 0) rows.push([done, process.memoryUsage.rss() / MB]);
  }
  printTable('A million solves', ['Solves', 'Resident memory, MB'], rows);
}

export default async function growthAndMemory() {
  longRun();
  growth();
}
