// Runs the examples of docs/other-languages.md. The comment lines that end each one are what it prints.
import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { findOctave, findPython, without } from '../support/needs.js';
import { ENVIRONMENT, MAIN, root, workspace } from './support.js';

const { folder } = workspace();
symlinkSync(MAIN, join(folder, 'intlsq'));
const env = { ...ENVIRONMENT, PATH: [folder, process.env.PATH].join(delimiter) };
const page = readFileSync(root('docs/other-languages.md'), 'utf8');

describe.for([
  ['python', findPython('numpy'), ['-c']],
  ['matlab', findOctave(), ['--norc', '--quiet', '--eval']],
])('%s', ([language, program, flags]) => {
  const examples = [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map(([, code]) => code);

  test.skipIf(without(program)).for(examples)('example %$ prints what it says', async (code) => {
    const { stdout } = await promisify(execFile)(program, [...flags, code], { cwd: folder, env });
    expect(stdout).toBe(code.match(/(?<=^[#%] ).*\n/gm).join(''));
  });
});
