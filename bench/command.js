// The command from outside: start-up, and threads and memory on a 1 GB file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulated } from './support/problems.js';
import { printTable, ratio } from './support/table.js';

const MAIN = 'dist/cli/bin.cjs';
const STARTS = 41;
const BATCH_BYTES = 2 ** 30;
const BATCH_ROUNDS = 2;

// Either variable adds the same work to every start of Node, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** The peak resident size covers the whole process, with its worker threads. */
const TELL_PEAK = "process.on('exit', () => require('fs').writeSync(2, process.resourceUsage().maxRSS + '\\n'));";

function timeNode(args, stdout = 'ignore') {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env, stdio: ['ignore', stdout, 'pipe'] });
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}: ${stderr}`);
  return { milliseconds: performance.now() - start, stderr: String(stderr) };
}

/** The runs of each, taken in turns and sorted by time. */
function inTurns(commands, rounds, stdout) {
  const runs = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, args] of commands.entries()) runs[i].push(timeNode(args, stdout));
  }
  return runs.map((own) => own.sort((a, b) => a.milliseconds - b.milliseconds));
}

function startUp() {
  const lines = ['--version', 'solve examples/al-borno.jsonl', 'solve examples/al-borno.jsonl --json'];
  const runs = inTurns([['-e', '0'], ...lines.map((line) => [MAIN, ...line.split(' ')])], STARTS, 'pipe');
  const times = runs.map((own) => own.map(({ milliseconds }) => milliseconds));
  const median = (own) => own[own.length >> 1];
  const names = ['node -e 0', ...lines.map((line) => `intlsq ${line}`)];
  printTable(
    `Start-up (${STARTS} runs, into a pipe)`,
    ['Command', 'Least ms', 'Median ms', 'Median over that of Node'],
    times.map((own, i) => [`\`${names[i]}\``, own[0], median(own), ratio(median(own) / median(times[0]))]),
  );
}

/** Returns the number of problems. The command keeps no answers, so repeated lines cost what new ones would. */
function writeBatch(path, problems) {
  const block = problems.map((problem, id) => `${JSON.stringify({ id, ...problem })}\n`).join('');
  const blocks = Math.ceil(BATCH_BYTES / block.length);
  writeFileSync(path, '');
  for (let i = 0; i < blocks; i++) appendFileSync(path, block);
  return blocks * problems.length;
}

const peakMegabytes = (runs) => Math.max(...runs.flatMap(({ stderr }) => stderr.trim().split('\n'))) * 1024e-6;

function largeBatch(folder) {
  const [path, preload] = [join(folder, 'batch.jsonl'), join(folder, 'peak.cjs')];
  writeFileSync(preload, TELL_PEAK);
  const commands = ['1', '2'].map((threads) => ['-r', preload, MAIN, 'solve', path, '--json', '--threads', threads]);
  const rows = [simulated(7, 2), simulated(13, 3)].map((problems) => {
    const count = writeBatch(path, problems);
    const runs = inTurns(commands, BATCH_ROUNDS);
    const [one, two] = runs.map(([fastest]) => fastest.milliseconds / 1000);
    return [problems[0].float.length, count, one, two, ratio(one / two), ...runs.map(peakMegabytes)];
  });
  printTable(
    '`intlsq solve --json` on 1 GB of simulated epochs, as JSON Lines',
    ['n', 'Problems', 'One thread, s', 'Two threads, s', 'Gain', 'Peak MB, one thread', 'Peak MB, two'],
    rows,
  );
}

export default async function benchmarkCommand() {
  startUp();
  const folder = mkdtempSync(join(tmpdir(), 'intlsq-bench-'));
  try {
    largeBatch(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
