// The `intlsq` executable. As thirty ES modules, a command takes longer to load than Node takes to start. So each one
// that a script may call for every epoch is also built as a single CommonJS file, which holds nothing else.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const QUICK_COMMANDS = ['solve', 'resolve', 'detect'];

const LAUNCHER = `#!/usr/bin/env node
const name = process.argv[2];
if (${JSON.stringify(QUICK_COMMANDS)}.includes(name)) require(\`./\${name}.cjs\`);
else import('./main.js');
`;

/** Node reads an ASCII file several times faster, and esbuild leaves regular expressions as they are written. */
const toAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

async function bundleAlone(name) {
  const { build } = await import('esbuild');
  const others = readdirSync('src/cli/commands')
    .map((file) => basename(file, '.ts'))
    .filter((other) => other !== name);
  const { outputFiles } = await build({
    entryPoints: ['src/cli/main.ts'],
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    packages: 'external',
    external: others.map((other) => `*/commands/${other}.js`),
    // The threads must share the bundle's own instance of the kernel.
    alias: { '#threads': './src/parallel/threads.ts' },
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict';const moduleUrl=require('node:url').pathToFileURL(__filename).href;" },
    // For a stack trace with names, run dist/cli/main.js.
    minify: true,
    lineLimit: 200,
    write: false,
    logLevel: 'warning',
  });
  return toAscii(outputFiles[0].text);
}

export async function buildCommand(executable) {
  for (const name of QUICK_COMMANDS) writeFileSync(join(dirname(executable), `${name}.cjs`), await bundleAlone(name));
  writeFileSync(executable, LAUNCHER, { mode: 0o755 });
}
