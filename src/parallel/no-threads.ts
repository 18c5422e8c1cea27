// Outside Node a search stays in the calling thread, which may itself be a web worker.
import type { Threads } from './in-turns.js';

export const threads: Threads | undefined = undefined;
