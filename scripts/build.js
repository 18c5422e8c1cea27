// kernel/ → one embedded WebAssembly module; src/ → dist/. `--no-types` skips the slow declaration step.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { buildCommand } from './build-command.js';
import { buildKernel, KERNEL_OUTPUT } from './build-kernel.js';
import { buildViewer, VIEWER_INPUTS, VIEWER_OUTPUT } from './build-viewer.js';
import { filesUnder, whenStale } from './stale.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Everything that package.json exports or imports, the command, and every worker: each is loaded by its own path. */
function entryPoints() {
  const targets = JSON.stringify([manifest.exports, manifest.imports]).matchAll(/dist\/([\w/-]+)\.js/g);
  const workers = filesUnder('src').filter((file) => file.endsWith('worker.ts'));
  return [...new Set([...targets].map(([, name]) => `src/${name}.ts`)), 'src/cli/main.ts', ...workers];
}

function removeBuilt(ending) {
  for (const file of filesUnder('dist')) if (file.endsWith(ending)) rmSync(file);
}

async function bundle() {
  const { build } = await import('esbuild');
  removeBuilt('.js');
  await build({
    entryPoints: entryPoints(),
    outdir: 'dist',
    outbase: 'src',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    packages: 'external',
    external: Object.keys(manifest.imports ?? {}),
    logLevel: 'warning',
  });
  await buildCommand(manifest.bin.intlsq);
}

function declareTypes() {
  removeBuilt('.d.ts');
  const compiler = 'node_modules/typescript/bin/tsc';
  execFileSync(process.execPath, [compiler, '--emitDeclarationOnly', '--noCheck'], { stdio: ['ignore', 2, 2] });
}

await whenStale('kernel', ['kernel'], KERNEL_OUTPUT, buildKernel);
await whenStale('viewer', VIEWER_INPUTS, VIEWER_OUTPUT, buildViewer);
await whenStale('library', ['src', 'package.json'], 'dist/index.js', bundle);
if (!process.argv.includes('--no-types')) await whenStale('types', ['src'], 'dist/index.d.ts', declareTypes);
