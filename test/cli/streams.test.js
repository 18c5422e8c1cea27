// Threads, live input, progress, Ctrl-C and closed pipes. These wait for what they see, never for a time.
import { solve } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { FORMS, seeded } from '../support/random.js';
import { endlessProblem, example, fromLines, randomLattice, toLines, workspace } from './support.js';

const { run, start, read, write } = workspace();
const EASY = example('al-borno.jsonl');

const TERMINAL = 'Object.assign(process.stderr, { isTTY: true, columns: 200 })';
const TELL_OF_WORKERS = "process.once('worker', () => console.error('worker'))";
/** With a large factor every record seems slow, which drives a small batch down the paths of a large or a hard one. */
const scaledClock = (factor) =>
  `const now = performance.now.bind(performance); performance.now = () => ${factor} * now();`;
/** Time passes only when it is read, so that no record seems slow, however busy the machine is. */
const STEADY_CLOCK = 'let ticks = 0; performance.now = () => ticks++ / 4;';

const random = seeded(7);
const MANY = Array.from({ length: 800 }, (_, id) =>
  id % 97 === 5 ? { id, float: [1], covariance: [[-1]] } : { id, ...FORMS.covariance(random, 2 + (id % 15)) },
);
write('many.jsonl', toLines(MANY));

describe('threads', () => {
  test('a small job starts no worker', async () => {
    // On a busy machine, any job can take long.
    const preload = scaledClock(0.01) + TELL_OF_WORKERS;
    expect((await run('solve examples/al-borno.jsonl --threads 2', { preload })).stderr).toBe('');
  });

  test.for([
    ['solve --json', STEADY_CLOCK],
    ['solve', scaledClock(30)],
    ['resolve', scaledClock(30)],
  ])('%s prints the same bytes however it is run', async ([command, clock]) => {
    const preload = clock + TELL_OF_WORKERS;
    const one = await run(`${command} many.jsonl --threads 1`);
    const three = await run(`${command} many.jsonl --threads 3`, { preload });
    expect(three.stderr).toBe(`worker\n${one.stderr}`);
    expect(three.stdout).toBe(one.stdout);
    expect([one.status, three.status]).toEqual([2, 2]);
    if (command.endsWith('json')) expect(fromLines(one.stdout).map(({ id }) => id)).toEqual(MANY.map(({ id }) => id));
  });

  test('one hard search is split, and gives the points that one thread gives', async () => {
    const problem = randomLattice('split', 50);
    write('split.json', JSON.stringify(problem));
    const preload = scaledClock(100) + TELL_OF_WORKERS;
    const { stdout, stderr } = await run('solve split.json --json --threads 2', { preload });
    const { candidates } = solve(problem, { candidates: 2 });
    expect(stderr).toBe('worker\n');
    expect(JSON.parse(stdout)).toMatchObject({ status: 'optimal', candidates });
  });

  test('a record that is handed back as slow gets the same answer', async () => {
    for (const command of ['solve', 'resolve', 'success-rate', 'reduce']) {
      const line = `${command} examples/al-borno.jsonl --json --threads 1`;
      expect(await run(line, { preload: scaledClock(1e4) })).toEqual(await run(line));
    }
  });
});

test('results do not pile up in memory', async () => {
  const input = toLines([{ ...EASY[0], id: 'x'.repeat(1e5) }]).repeat(400);
  const { status, stdout } = await run('solve --json --threads 1', { input, nodeFlags: ['--max-old-space-size=24'] });
  expect(status).toBe(0);
  expect(stdout.match(/"optimal"/g)).toHaveLength(400);
});

describe('a live stream', () => {
  test.for(['--json', ''])('gets each answer before it sends the next line (%s)', async (flag) => {
    const { child, waitFor, ended } = start(`solve ${flag}`);
    for (const problem of EASY) {
      child.stdin.write(toLines([problem]));
      await waitFor('stdout', new RegExp(problem.id));
    }
    child.stdin.end();
    expect((await ended).status).toBe(0);
  });

  test('is still answered at once after the work has moved to threads', async () => {
    const { child, waitFor, ended } = start('resolve --json --threads 2', { preload: scaledClock(1e4) });
    for (const problem of EASY) {
      child.stdin.write(toLines([problem]));
      await waitFor('stdout', new RegExp(problem.id));
    }
    child.stdin.end();
    expect(fromLines((await ended).stdout)).toHaveLength(EASY.length);
  });

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('that is waiting ends on %s, with its results in the file', async ([signal, status]) => {
    const { child, waitFor, ended } = start(`solve --json --output ${signal}.json`);
    child.stdin.write(toLines(EASY));
    await waitFor('stdout', /4\.4/);
    child.kill(signal);
    const result = await ended;
    expect(result.status).toBe(status);
    expect(JSON.parse(read(`${signal}.json`))).toEqual(fromLines(result.stdout));
  });
});

describe('Ctrl-C in a hard problem', () => {
  const hard = endlessProblem('hard');
  write('hard.jsonl', toLines([...EASY, hard, ...EASY]));

  test.for([1, 2])('keeps what was finished, and the best point as not proved (%i threads)', async (threads) => {
    const line = `solve hard.jsonl --json --threads ${threads} --output kept.jsonl`;
    const { child, waitFor, ended } = start(line, { preload: TERMINAL });
    await waitFor('stderr', /best squared norm \d.*hard/);
    child.kill('SIGINT');
    const { status, stdout, stderr } = await ended;
    const results = fromLines(stdout);
    expect(status).toBe(130);
    expect(results.slice(0, 4)).toEqual(EASY.map((easy) => ({ id: easy.id, ...solve(easy, { candidates: 2 }) })));
    expect(results.slice(4)).toMatchObject([{ id: 'hard', status: 'budget' }]);
    const [best] = results[4].candidates;
    const residuals = hard.design.map((row, i) => row.reduce((rest, a, j) => rest - a * best[j], hard.observations[i]));
    expect(results[4].squaredNorms[0]).toBeCloseTo(Math.hypot(...residuals) ** 2, 5);
    expect(read('kept.jsonl')).toBe(stdout);
    expect(stderr).toMatch(/interrupted after 5 problems, 1 of them not proved\n$/);
  });

  test('ends work that has no best point, and keeps the rest', async () => {
    const weak = { id: 'weak', float: random.vector(120), covariance: random.positiveDefinite(120) };
    write('weak.jsonl', toLines([...EASY, weak]));
    const { child, waitFor, ended } = start('resolve weak.jsonl --threads 1 -o weak.json', { preload: TERMINAL });
    await waitFor('stderr', /4 epochs done/);
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect(JSON.parse(read('weak.json')).map(({ id }) => id)).toEqual(EASY.map(({ id }) => id));
  });
});

describe('a closed pipe', () => {
  test('ends the command quietly, though its input goes on', async () => {
    const { child, waitFor, ended } = start('solve --json');
    child.stdin.write(toLines(EASY));
    await waitFor('stdout', /\n/);
    child.stdout.destroy();
    child.stdin.write(toLines(EASY));
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });

  test('does not cut --output short', async () => {
    const { child, ended } = start('solve many.jsonl --json --output whole.jsonl');
    child.stdout.destroy();
    await ended;
    expect(fromLines(read('whole.jsonl'))).toHaveLength(MANY.length);
  });
});
