// The native programs that we measure against. None is needed to use or to test the package.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';

const SCRATCH = 'build/bench';

export function sayMissing(debianPackage) {
  console.log(`\nNo peer, so intlsq is timed alone. To install it: sudo apt-get install ${debianPackage}`);
}

/** Builds a timer from bench/peers/, and returns its path; or says how to install the peer, and returns undefined. */
export function buildPeer(source, linkerFlags, debianPackage) {
  mkdirSync(SCRATCH, { recursive: true });
  const program = `${SCRATCH}/${source.replace(/\..*/, '')}`;
  const compiler = source.endsWith('.c') ? 'cc' : 'c++';
  if (spawnSync(compiler, ['-O2', `bench/peers/${source}`, '-o', program, ...linkerFlags]).status === 0) return program;
  sayMissing(`build-essential ${debianPackage}`);
  return undefined;
}

/** Runs a timer on a file of doubles, and returns the numbers that it prints. */
export function runPeer(program, doubles, ...parameters) {
  writeFileSync(`${program}.bin`, Float64Array.from(doubles));
  const output = execFileSync(program, [`${program}.bin`, ...parameters.map(String)], { encoding: 'utf8' });
  return output.trim().split(/\s+/).map(Number);
}

/** A function that times RTKLIB's lambda() on `{ float, covariance }` problems, or undefined without RTKLIB. */
export function rtklibTimer() {
  const program = buildPeer('rtklib.c', ['-lRTKLib', '-lm', '-rdynamic'], 'librtklib-dev');
  if (!program) return undefined;
  return (problems, seconds = 1) => {
    const doubles = problems.flatMap(({ float, covariance }) => [float.length, ...float, ...covariance.flat()]);
    const [microseconds, givenUp] = runPeer(program, doubles, seconds);
    return { microseconds, givenUp };
  };
}
