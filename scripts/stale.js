import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every file at or below `path`, in a fixed order. */
export function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Runs one build step, unless its output exists and its inputs are as they were when it last succeeded. */
export async function whenStale(name, inputs, output, step) {
  const hash = createHash('sha256');
  for (const file of [...inputs, 'scripts'].flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = `build/${name}.stamp`;
  const fresh = existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest;
  if (fresh && !process.argv.includes('--force')) return;
  console.error(`building ${name}`);
  mkdirSync('build', { recursive: true });
  rmSync(stamp, { force: true });
  await step();
  writeFileSync(stamp, digest);
}
