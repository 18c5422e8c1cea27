// Runs the built command as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { seeded } from '../support/random.js';

export const root = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const MAIN = root('dist/cli/bin.cjs');

/** Node reads any extra certificates at every start, and the command needs none. */
export const ENVIRONMENT = { ...process.env, TERM: 'xterm', NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined };

export const toLines = (objects) => objects.map((object) => `${JSON.stringify(object)}\n`).join('');

export const fromLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const example = (name) => fromLines(readFileSync(root(`examples/${name}`), 'utf8'));

export function randomLattice(id, n) {
  const random = seeded(n);
  return { id, design: random.matrix(n, n), observations: random.vector(n, () => 100 * random.normal()) };
}

/** No search of this will end while a test waits. */
export const endlessProblem = (id) => randomLattice(id, 90);

/** A folder with a copy of `examples/`, removed after the tests of the file. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'intlsq-'));
  cpSync(root('examples'), join(folder, 'examples'), { recursive: true });
  const children = new Set();
  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  });

  /** `preload` is code to run before the command, and `nodeFlags` are for Node itself. */
  function start(line, { preload, nodeFlags = [] } = {}) {
    const node = preload ? ['--import', `data:text/javascript,${encodeURIComponent(preload)}`] : [];
    const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
    const child = spawn(process.execPath, [...nodeFlags, ...node, MAIN, ...args], { cwd: folder, env: ENVIRONMENT });
    children.add(child);
    const seen = { stdout: '', stderr: '' };
    for (const name in seen) {
      child[name].setEncoding('utf8').on('data', (text) => {
        seen[name] += text;
      });
    }
    child.stdin.on('error', () => {});
    const ended = once(child, 'close').then(([status]) => ({ status, ...seen }));
    const waitFor = async (name, pattern) => {
      const tooSoon = ended.then(() => Promise.reject(new Error(`ended without ${pattern}: ${seen.stderr}`)));
      tooSoon.catch(() => {});
      while (!pattern.test(seen[name])) await Promise.race([once(child[name], 'data'), tooSoon]);
    };
    return { child, ended, waitFor };
  }

  function run(line, { input = '', ...options } = {}) {
    const { child, ended } = start(line, options);
    child.stdin.end(input);
    return ended;
  }

  return {
    folder,
    start,
    run,
    json: async (line, options) => fromLines((await run(`${line} --json`, options)).stdout),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write: (name, content) => writeFileSync(join(folder, name), content),
  };
}
