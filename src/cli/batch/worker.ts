import { COMMANDS } from '../commands.js';
import type { BatchCommand } from './command.js';
import type { Operation } from './operation.js';
import { type Outcome, runTask, type Task } from './task.js';

/** Below this, a record to each thread is the better use of them. Above it, they are better spent on the one record. */
const SHARED_AFTER_MS = 500;

let operation: Operation | undefined;

export default async function runInWorker(task: Task): Promise<Outcome> {
  operation ??= ((await COMMANDS[task.command].load()).default as BatchCommand).operation;
  return runTask(task, operation, operation.runLong ? SHARED_AFTER_MS : Infinity);
}
