// Runs the manual. Every ```js block is a module of its own, and every line of a ```sh block that starts with
// `intlsq ` is a command. A ```text block straight after either is what it prints, with `...` for any lines.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

function examplesIn(text) {
  const fences = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  return fences.flatMap(({ 0: whole, 1: language, 2: body, index }, i) => {
    const next = fences[i + 1];
    const shown = next?.[1] === 'text' && text.slice(index + whole.length, next.index).trim() === '';
    const example = { line: text.slice(0, index).split('\n').length, output: shown ? next[2] : undefined };
    if (language === 'js') return { ...example, program: process.execPath, args: ['--input-type=module', '-e', body] };
    const commands = language === 'sh' ? body.replaceAll('\\\n', '').match(/^intlsq .*/gm) : null;
    return commands ? { ...example, program: 'sh', args: ['-ec', commands.join('\n')] } : [];
  });
}

/** A folder in which the package is installed, beside a copy of `examples/`. */
function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'intlsq-docs-'));
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/intlsq'));
  symlinkSync(join(ROOT, 'dist/cli/bin.cjs'), join(folder, 'node_modules/.bin/intlsq'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

const escaped = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function expectOutput(printed, shown) {
  if (!/^\.\.\.$/m.test(shown)) return expect(printed).toBe(shown);
  const lines = shown.trimEnd().split('\n');
  expect(printed).toMatch(new RegExp(`^${lines.map((s) => (s === '...' ? '(.*\n)*' : `${escaped(s)}\n`)).join('')}$`));
}

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const cwd = scratchFolder();
  const PATH = [join(cwd, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, FORCE_COLOR: undefined, NODE_EXTRA_CA_CERTS: undefined };

  for (const { line, program, args, output } of examplesIn(text)) {
    test(`the example at line ${line} runs`, async () => {
      const running = promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 26 });
      running.child.stdin.end();
      const { stdout } = await running;
      expect(running.child.exitCode).toBe(0);
      if (output !== undefined) expectOutput(stdout, output);
    });
  }

  test('its links lead somewhere', () => {
    const links = [...text.replace(/^```.*?^```$/gms, '').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = join(ROOT, file ? join(dirname(page), file) : page);
      if (!existsSync(target)) return true;
      const headings = anchor && (readFileSync(target, 'utf8').match(/(?<=^#+ ).*/gm) ?? []);
      return anchor && !headings.map(anchorOf).includes(anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
