import { createRequire } from 'node:module';

interface Builtins {
  'node:fs': typeof import('node:fs');
  'node:util': typeof import('node:util');
}

/**
 * One of Node's own modules. An `import` would read every lazy export too, and so load streams, promises and more:
 * together a third of the time that the command may take to start.
 */
export const builtin: <Name extends keyof Builtins>(name: Name) => Builtins[Name] = createRequire(import.meta.url);
