import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runStudy } from 'intlsq/study';
import { beforeAll, describe, expect, test } from 'vitest';
import { example, fromLines, toLines, workspace } from '../cli/support.js';

const { folder, run, json, read, write, start } = workspace();

const STUDY = 'study xu-2012 --samples 30 --seed 5';
const RATE = 'success-rate --method simulation --estimator ratio --samples 10000';

/** Writes the shards of a command to `NAME1`, `NAME2` and so on. */
async function writeShards(name, line, count) {
  for (let i = 1; i <= count; i++) write(`${name}${i}`, (await run(`${line} --shard ${i}/${count}`)).stdout);
}

beforeAll(async () => {
  await writeShards('s', STUDY, 3);
  await writeShards('r', `${RATE} examples/al-borno.jsonl`, 2);
  write('reseeded', (await run('study xu-2012 --samples 30 --seed 6 --shard 3/3')).stdout);
  write('cut', read('s3').slice(0, -100));
  write('edited', read('s3').replace('"seed":5', '"seed":6'));
  write('future', read('s3').replace('"version":1', '"version":2'));
  write('empty', '');
}, 60_000);

describe('study and merge', () => {
  test('give the tables of the library on one thread, on two, and from shards in any order', async () => {
    const { tables } = runStudy('xu-2012', { samples: 30, seed: 5 });
    write('s1.gz', gzipSync(read('s1')));
    for (const line of [`${STUDY} --threads 1`, `${STUDY} --threads 2`, 'merge s3 s1.gz s2']) {
      const [result] = await json(line);
      expect(result, line).toMatchObject({ study: 'xu-2012', samples: 30, seed: 5 });
      expect(result.tables, line).toEqual(tables);
    }
  });

  test('keep times out of the tables', async () => {
    await writeShards('d', 'study deng-2018 --samples 2', 2);
    const [merged] = await json('merge', { input: read('d2') + read('d1') });
    expect(merged.tables).toEqual(runStudy('deng-2018', { samples: 2 }).tables);
    expect(merged.timings.times.rows[0].lll).toBeGreaterThan(0);
  });

  test('print each figure beside the paper, and write a page that loads nothing', async () => {
    const { status, stdout } = await run('merge s1 s2 s3 --html xu.html');
    expect(status).toBe(0);
    expect(stdout).toMatch(/Table 3, experiment 1 +Cholesky against LLL: better \(%\) +59\.49 +[\d.]+ .* [a-z]+\n/);
    expect(stdout).toMatch(/REPRODUCES: Parallel Cholesky gives a lower condition number/);
    expect(read('xu.html')).toMatch(/content="default-src 'none'.*<figure>.*<\/html>\n$/s);
  });

  test('have examples of merge that work', async () => {
    await writeShards('part', 'study xu-2013 --samples 2', 2);
    for (const i of [1, 2]) write(`part-${i}.json`, read(`part${i}`));
    const examples = [...(await run('merge --help')).stdout.matchAll(/^ {2}intlsq (.*)$/gm)];
    expect(examples).toHaveLength(2);
    for (const [, line] of examples) expect(await run(line), line).toMatchObject({ status: 0, stderr: '' });
  });

  test('leave no page and no result when interrupted', async () => {
    const { child, ended } = start('study deng-2018 --full --threads 1 --html cut.html');
    const drafts = () => readdirSync(folder).filter((name) => name.includes('cut.html'));
    await expect.poll(drafts, { timeout: 60_000 }).toHaveLength(1);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, stdout: '', stderr: expect.stringMatching(/interrupted/) });
    expect(drafts()).toEqual([]);
  });

  test('join the shards of success rates into what one run gives', async () => {
    const whole = await run(`${RATE} examples/al-borno.jsonl --json`);
    expect(fromLines(whole.stdout).length).toBeGreaterThan(1);
    expect(await run('merge r2 r1 --json')).toEqual(whole);
    expect((await run('merge r2 r1')).stdout).toMatch(/10,000 draws for ratio/);
  });

  test('name a covariance that could not be simulated, and join the rest', async () => {
    write('mixed.jsonl', toLines([{ id: 'flat', covariance: [[0]] }, example('al-borno.jsonl')[0]]));
    await writeShards('m', `${RATE} mixed.jsonl`, 2);
    const { status, stdout, stderr } = await run('merge m1 m2 --json');
    expect(status).toBe(2);
    expect(fromLines(stdout)).toMatchObject([{ status: 'complete', samples: 10_000 }]);
    expect(stderr).toMatch(/^intlsq: .*flat.*\n$/);
  });
});

test("compare ends in a recommendation, and a user's text stays text", async () => {
  const id = '</script><b>\u001b[31m';
  write('own.jsonl', toLines([...example('al-borno.jsonl'), { id, float: [1], covariance: [[-1]] }]));
  const { status, stdout, stderr } = await run('compare own.jsonl --methods lll,lambda --html own.html');
  expect(status).toBe(2);
  expect(stdout).toMatch(/\nRecommended: (auto|lll|lambda)\. .*\n$/);
  expect(stdout + stderr).not.toContain('\u001b');
  const page = read('own.html');
  expect(page).not.toContain('</script><b>');
  expect(page).toContain('Recommended: ');
  expect(JSON.parse(/id="data">(.*?)<\/script>/s.exec(page)[1]).tables.errors.rows[0].id).toBe(id);
});

test.concurrent.for([
  ['study mimo --samples 0', /--samples must be/],
  ['study mimo --shard 1/2 --html no.html', /give --html to intlsq merge/],
  ['study mimo --html nowhere/no.html', /no such file or folder/],
  ['merge --html s1 s2 s3', /ends in \.html/],
  ['merge s2 empty --html no.html', /missing shards 1, 3 of 3/],
  ['merge s1 s2 s3 s2', /shard 2\/3 is repeated/],
  ['merge s1 s2 reseeded', /s1, line 1 has seed 5, but reseeded, line 1 has 6/],
  ['merge s1 s2 cut', /cut, line 1 is not a whole shard/],
  ['merge s1 s2 edited', /checksum/],
  ['merge s1 s2 future', /format version 2/],
  ['merge r1', /missing shard 2 of 2 for item 1/],
  ['merge r1 r2 --html no.html', /shards of a study/],
  ['merge examples/al-borno.jsonl', /not a shard/],
  ['compare absent.json --html no.html', /absent\.json: .*no such file/],
])('%s is refused once, with its cause', async ([line, cause]) => {
  const { status, stdout, stderr } = await run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^intlsq: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(existsSync(join(folder, 'no.html'))).toBe(false);
});
