// Compiles kernel/ to WebAssembly, and writes it, with its codes and the types of its exports, as one TypeScript file.
import { readFileSync, writeFileSync } from 'node:fs';
import { filesUnder } from './stale.js';

export const KERNEL_OUTPUT = 'src/engine/kernel.generated.ts';

/** Whatever a file in these folders exports, the module exports. */
const ENTRY_FOLDERS = ['kernel/exports', 'kernel/reduce/methods'];

export async function buildKernel() {
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr } = await asc.main([
    ...ENTRY_FOLDERS.flatMap(filesUnder),
    ...['--outFile', 'build/kernel.wasm', '--bindings', 'raw', '--runtime', 'stub', '--use', 'abort='],
    ...['--enable', 'simd', '--optimizeLevel', '3', '--shrinkLevel', '1', '--noAssert'],
    // Function names make a profile readable, at the price of a larger module.
    ...(process.argv.includes('--names') ? ['--debug'] : []),
  ]);
  if (error) throw new Error(`the kernel does not compile:\n${stderr}`);

  const signatures = [...readFileSync('build/kernel.d.ts', 'utf8').matchAll(/export function (.*);/g)].map(
    // Without the compiler's glue code a bool comes back as 0 or 1, and a pointer is a plain number.
    ([, signature]) => `  ${signature.replace(/: boolean$/, ': number').replace(/__\w+\d+(<\w+>)?/g, 'number')};`,
  );
  const source = [
    '// Written by scripts/build-kernel.js. Do not edit.',
    readFileSync('kernel/codes.ts', 'utf8'),
    `export interface KernelExports {\n  memory: WebAssembly.Memory;\n${signatures.join('\n')}\n}`,
    `export const KERNEL_BASE64: string = '${readFileSync('build/kernel.wasm').toString('base64')}';\n`,
  ];
  writeFileSync(KERNEL_OUTPUT, source.join('\n'));
}
