// The package as its users get it: from a tarball of the working tree, and from a git URL of the last commit.
import { execFile } from 'node:child_process';
import { cpSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MOST_INSTALLED_BYTES = 15e6;
const MOST_BUNDLE_BYTES = 60e3;

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'intlsq-install-'));
const folders = { tarball: join(scratch, 'tarball'), git: join(scratch, 'git') };
let tarball;

// What `npm run` sets would point the inner npm, and the command, back at this repository.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(name)),
);
const run = async (cwd, file, ...args) => (await promisify(execFile)(file, args, { cwd, env, maxBuffer: 1e8 })).stdout;
const binary = (folder, name) => join(folder, 'node_modules/.bin', name);

async function install(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  cpSync(join(folder, 'node_modules/intlsq/examples'), join(folder, 'examples'), { recursive: true });
}

async function installTarball() {
  await run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(scratch, `${manifest.name}-${manifest.version}.tgz`);
  await install(folders.tarball, tarball);
}

beforeAll(() => Promise.all([installTarball(), install(folders.git, `git+${pathToFileURL(ROOT)}`)]));
afterAll(() => rmSync(scratch, { recursive: true }));

const lines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const PROBLEM = '{ float: [5.38, 18.34], covariance: [[11026, 1050], [1050, 100]] }';

/** For each subpath: an expression over its exports `m`, and the value that it must have. */
const USES = {
  '.': [
    `(await m.solveAsync(${PROBLEM})).candidates.concat(m.solve(${PROBLEM}).candidates)`,
    [
      [2, 18],
      [2, 18],
    ],
  ],
  './gnss': [`m.resolve(${PROBLEM}, { estimator: 'ils' }).fixed`, [2, 18]],
  './mimo': [
    "m.detect({ channel: { re: [[1]], im: [[0]] }, received: { re: [0.6], im: [-0.8] }, constellation: 'qpsk' }).bits",
    [0, 1],
  ],
  './io': [
    "(await m.readRecords('[1 2; 3 4]', { kind: 'lattice' }))[0].value",
    {
      basis: [
        [1, 2],
        [3, 4],
      ],
    },
  ],
  './study': ['m.doubleDifferenceEpochs({ satellites: 5, frequencies: 2 })[0].float.length', 8],
};

describe.concurrent('the tarball', () => {
  test('passes publint', () =>
    expect(run(ROOT, binary(ROOT, 'publint'), '--strict', tarball)).resolves.toMatch(/All good/));

  test('passes attw', () =>
    expect(run(ROOT, binary(ROOT, 'attw'), tarball, '--profile', 'esm-only')).resolves.toContain('intlsq/gnss'));

  test('is under 15 MB, installed with its dependencies', () => {
    const modules = join(folders.tarball, 'node_modules');
    const files = readdirSync(modules, { recursive: true }).map((name) => lstatSync(join(modules, name)));
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    console.log(`installed: ${(bytes / 1e6).toFixed(1)} MB`);
    expect(bytes).toBeLessThan(MOST_INSTALLED_BYTES);
  });

  test('bundles solve for a browser, with no Node shim, in under 60 kB gzipped', async () => {
    const contents = `import { solve } from 'intlsq'; report(JSON.stringify(solve(${PROBLEM}).candidates));`;
    const options = { bundle: true, minify: true, platform: 'browser', write: false };
    const [bundle] = (await build({ stdin: { contents, resolveDir: folders.tarball }, ...options })).outputFiles;
    const bytes = gzipSync(bundle.contents).length;
    console.log(`browser bundle: ${(bytes / 1e3).toFixed(1)} kB gzipped`);
    expect(bytes).toBeLessThan(MOST_BUNDLE_BYTES);
    const reports = [];
    runInNewContext(bundle.text, { atob, performance, report: (text) => reports.push(text) });
    expect(reports).toEqual(['[[2,18]]']);
  });
});

describe.concurrent.for(Object.entries(folders))('installed from %s', ([, folder]) => {
  const intlsq = (line) => run(folder, binary(folder, 'intlsq'), ...line.split(' '));

  test.for(Object.keys(manifest.exports).filter((path) => path !== './package.json'))('%s works', async (path) => {
    const [use, expected] = USES[path];
    const script = `import * as m from 'intlsq${path.slice(1)}'; console.log(JSON.stringify(${use}));`;
    expect(JSON.parse(await run(folder, process.execPath, '--input-type=module', '-e', script))).toEqual(expected);
  });

  test('every command works', async () => {
    const ran = new Set();
    const use = (line) => {
      ran.add(line.split(' ')[0]);
      return intlsq(line);
    };
    const file = 'examples/al-borno.jsonl';
    const bests = lines(readFileSync(join(folder, file), 'utf8')).map(({ expected }) => expected.best);
    expect(lines(await use(`solve ${file} --json`)).map(({ candidates }) => candidates[0])).toEqual(bests);
    expect(lines(await use(`resolve ${file} --estimator ils --json`)).map(({ fixed }) => fixed)).toEqual(bests);
    expect(await use(`reduce ${file}`)).toContain('4 converged');
    expect(await use(`quality ${file}`)).toContain('4 lattices');
    expect(await use('detect examples/mimo.json')).toContain('optimal');
    expect(await use(`compare ${file} --html compare.html`)).toContain('lll');
    expect(await use('study xie-2011 --samples 2 --html study.html')).toContain('flops');
    for (const name of ['compare.html', 'study.html'])
      expect(readFileSync(join(folder, name), 'utf8')).toContain('<html');

    // Shards are always made in worker threads, so this also shows that the workers are found.
    const simulation = `success-rate ${file} --method simulation --samples 9000 --json`;
    for (const i of [1, 2]) writeFileSync(join(folder, `${i}.shard`), await use(`${simulation} --shard ${i}/2`));
    expect(lines(await use('merge 1.shard 2.shard --json'))).toEqual(lines(await use(simulation)));

    const listed = /Commands:\n(.*?)\n\n/s.exec(await intlsq('--help'))[1].match(/(?<=^ {2})[\w-]+/gm);
    expect([...ran].sort()).toEqual(listed.sort());
  });

  test('the readers and writers find their dependencies', async () => {
    writeFileSync(join(folder, 'a.csv'), 'float\n5.38\n18.34\n');
    writeFileSync(join(folder, 'Q.csv'), '"11026","1050"\n"1050","100"\n');
    for (const output of ['best.npz', 'best.mat']) {
      await intlsq(`solve --float a.csv --covariance Q.csv -k 1 --output ${output}`);
      const [again] = lines(await intlsq(`solve --float ${output}:candidates --covariance Q.csv --json`));
      expect(again).toMatchObject({ candidates: [[2, 18], expect.anything()], squaredNorms: [0, expect.anything()] });
    }
  });
});
