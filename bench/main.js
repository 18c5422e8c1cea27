// npm run bench [-- NAME...]: each file beside this one is a benchmark, and prints Markdown tables.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

/** The headline comparison runs first. */
const NAMES = readdirSync('bench')
  .filter((file) => file.endsWith('.js') && file !== 'main.js')
  .map((file) => file.slice(0, -3))
  .sort((a, b) => Number(b === 'rtklib') - Number(a === 'rtklib'));

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !NAMES.includes(name));
if (unknown) {
  console.error(`no benchmark "${unknown}"; the choices are ${NAMES.join(', ')}`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of wanted.length > 0 ? wanted : NAMES) {
  // A process each, so that one benchmark's inputs do not shape the code that V8 compiles for the next.
  const script = `import('./bench/${name}.js').then((benchmark) => benchmark.default())`;
  if (spawnSync(process.execPath, ['-e', script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
