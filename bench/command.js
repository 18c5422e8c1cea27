// The command from outside: start-up, threads on a large batch, and memory on a 1 GB file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulated } from './support/problems.js';
import { printTable, ratio } from './support/table.js';

const MAIN = 'dist/cli/bin.cjs';
const STARTS = 41;
const BATCH_BYTES = 400e6;
const BATCH_ROUNDS = 2;
const LARGE_BYTES = 2 ** 30;

// Either variable adds the same work to every start of Node, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** The peak resident size covers the whole process, with its worker threads. */
const TELL_PEAK = "process.on('exit', () => require('fs').writeSync(2, process.resourceUsage().maxRSS + '\\n'));";

function timed(args, stdout = 'ignore') {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env, stdio: ['ignore', stdout, 'pipe'] });
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}: ${stderr}`);
  return { milliseconds: performance.now() - start, stderr: String(stderr) };
}

/** The times of each, taken in turns and sorted. */
function inTurns(commands, rounds, stdout) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, args] of commands.entries()) times[i].push(timed(args, stdout).milliseconds);
  }
  return times.map((own) => own.sort((a, b) => a - b));
}

function startUp() {
  const lines = ['--version', 'solve examples/al-borno.jsonl', 'solve examples/al-borno.jsonl --json'];
  const times = inTurns([['-e', '0'], ...lines.map((line) => [MAIN, ...line.split(' ')])], STARTS, 'pipe');
  const median = (own) => own[own.length >> 1];
  const names = ['node -e 0', ...lines.map((line) => `intlsq ${line}`)];
  printTable(
    `Start-up (${STARTS} runs, into a pipe)`,
    ['Command', 'Least ms', 'Median ms', 'Median over that of Node'],
    times.map((own, i) => [`\`${names[i]}\``, own[0], median(own), ratio(median(own) / median(times[0]))]),
  );
}

/** Returns the number of problems. The command keeps no answers, so repeated lines cost what new ones would. */
function writeBatch(path, problems, bytes) {
  const block = problems.map((problem, id) => `${JSON.stringify({ id, ...problem })}\n`).join('');
  const blocks = Math.ceil(bytes / block.length);
  writeFileSync(path, '');
  for (let i = 0; i < blocks; i++) appendFileSync(path, block);
  return blocks * problems.length;
}

const solveArguments = (path, threads) => [MAIN, 'solve', path, '--json', '--threads', String(threads)];

function threads(path) {
  const rows = [simulated(7, 2), simulated(13, 3)].map((problems) => {
    const count = writeBatch(path, problems, BATCH_BYTES);
    const [[one], [two]] = inTurns([solveArguments(path, 1), solveArguments(path, 2)], BATCH_ROUNDS);
    return [problems[0].float.length, count, one / 1000, two / 1000, ratio(one / two)];
  });
  const title = `\`intlsq solve --json\` on ${BATCH_BYTES / 1e6} MB of simulated epochs`;
  printTable(title, ['n', 'Problems', 'One thread, s', 'Two threads, s', 'Gain'], rows);
}

function memory(path, preload) {
  const count = writeBatch(path, simulated(7, 2), LARGE_BYTES);
  writeFileSync(preload, TELL_PEAK);
  const rows = [1, 2].map((threads) => {
    const { milliseconds, stderr } = timed(['--require', preload, ...solveArguments(path, threads)]);
    const kibibytes = Math.max(...stderr.trim().split('\n').map(Number));
    return [threads, count, milliseconds / 1000, (kibibytes * 1024) / 1e6];
  });
  printTable('A 1 GB JSON Lines file, n = 12', ['Threads', 'Problems', 'Seconds', 'Peak memory, MB'], rows);
}

export default async function benchmarkCommand() {
  startUp();
  const folder = mkdtempSync(join(tmpdir(), 'intlsq-bench-'));
  try {
    threads(join(folder, 'batch.jsonl'));
    memory(join(folder, 'batch.jsonl'), join(folder, 'peak.cjs'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
