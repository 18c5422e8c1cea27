// What some tests need from outside this repository.
import { spawnSync } from 'node:child_process';

/** For `skipIf`. Under CI whatever is missing must fail the test, so nothing is skipped. */
export const without = (need) => !need && process.env.CI !== 'true';

const findProgram = (names, ...args) => names.find((name) => spawnSync(name, args).status === 0);

/** Debian's packages are installed for the system's Python, which may not be the first on the path. */
export const findPython = (...modules) =>
  findProgram(['/usr/bin/python3', 'python3'], '-c', `import ${modules.join()}`);

export const findOctave = () => findProgram(['octave-cli'], '--version');
