// What every thread of a pool runs. A thrown error would lose its code on the way back, so a refusal travels as data.
import { type ErrorCode, IntlsqError } from '../errors.js';

export interface Envelope {
  /** The URL of the module whose default export does the task. */
  module: string;
  task: unknown;
}

export type Reply = { result: unknown } | { refusal: { code: ErrorCode; message: string } };

const loaded = new Map<string, (task: unknown) => unknown>();

export default async function runTask({ module, task }: Envelope): Promise<Reply> {
  const run = loaded.get(module) ?? (await import(module)).default;
  loaded.set(module, run);
  try {
    return { result: await run(task) };
  } catch (error) {
    if (error instanceof IntlsqError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}
