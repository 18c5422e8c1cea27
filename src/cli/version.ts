import { readFileSync } from 'node:fs';

/** Wherever the bundler puts this code, it is one folder inside `dist/`. */
export const PACKAGE_ROOT: URL = new URL('../../', import.meta.url);

export function version(): string {
  return JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')).version;
}
