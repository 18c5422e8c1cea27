import {
  closeSync,
  createReadStream,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { badFile, terminalSafe } from '../messages.js';
import { ENCODERS, formatOf } from '../results/encode.js';
import { toJson } from '../results/json.js';
import { systemError } from './bytes.js';

/** A file of results that appears whole, or not at all. */
export interface ResultWriter {
  /** Adds one result. */
  write(result: object): void;
  /** Puts the file in place, with everything written so far. */
  commit(): Promise<void>;
  /** Leaves the path as it was. It does nothing after `commit`, and happens by itself if the process exits. */
  abort(): void;
}

const BUFFERED_CHARACTERS = 1 << 16;

/** A hidden file beside the target: only there is a rename atomic. */
class Draft {
  readonly path: string;
  private descriptor: number | undefined;
  private buffered = '';

  constructor(target: string, mode: number | undefined) {
    this.path = join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`);
    this.descriptor = openSync(this.path, 'wx', mode);
  }

  write(piece: string | Uint8Array): void {
    if (typeof piece === 'string') this.buffered += piece;
    if (typeof piece === 'string' && this.buffered.length < BUFFERED_CHARACTERS) return;
    const descriptor = this.flush();
    if (typeof piece !== 'string') writeFileSync(descriptor, piece);
  }

  flush(): number {
    if (this.descriptor === undefined) throw badFile('the output is already closed');
    writeFileSync(this.descriptor, this.buffered);
    this.buffered = '';
    return this.descriptor;
  }

  moveTo(target: string): void {
    fsyncSync(this.flush());
    this.close();
    renameSync(this.path, target);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

async function* linesIn(path: string): AsyncGenerator<string> {
  const { createInterface } = await import('node:readline');
  yield* createInterface({ input: createReadStream(path) });
}

/** The drafts of one file, which are removed on any failure and at exit. The first, `spool`, is opened at once. */
function startDrafts(path: string) {
  const drafts: Draft[] = [];
  let isOpen = true;
  const abort = () => {
    isOpen = false;
    process.off('exit', abort);
    for (const draft of drafts.splice(0)) {
      draft.close();
      rmSync(draft.path, { force: true });
    }
  };
  const fail = (error: unknown): never => {
    abort();
    throw systemError(`cannot write ${terminalSafe(path)}`, error);
  };
  const attempt = <Result>(action: () => Result): Result => {
    try {
      if (!isOpen) throw badFile('the output is already closed');
      return action();
    } catch (error) {
      return fail(error);
    }
  };

  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) throw badFile(`cannot write ${terminalSafe(path)}: it is not a plain file`);
  // Writing through a link keeps the link, and a private file stays private.
  const target = existing ? realpathSync(path) : path;
  const startDraft = () => attempt(() => drafts[drafts.push(new Draft(target, existing?.mode)) - 1]);
  const spool = startDraft();
  process.on('exit', abort);
  return { target, spool, startDraft, attempt, abort, fail };
}

/** Returns what writes a file of text, whole or not at all. A path that cannot be written fails here. */
export function openTextOutput(path: string): (text: string) => void {
  const { target, spool, attempt, abort } = startDrafts(path);
  return (text) => {
    attempt(() => spool.write(text));
    attempt(() => spool.moveTo(target));
    abort();
  };
}

/**
 * Starts a file of results, in the format of its extension: .json, .jsonl, .csv, .npz or .mat. A path that cannot
 * be written fails here, before any work is done. Results wait on disk, not in memory.
 */
export function openOutput(path: string): ResultWriter {
  const format = formatOf(path);
  const { target, spool, startDraft, attempt, abort, fail } = startDrafts(path);
  const finish = async () => {
    attempt(() => spool.flush());
    if (format === 'jsonl') return spool.moveTo(target);
    const draft = startDraft();
    const encode = await ENCODERS[format]();
    for await (const piece of encode(() => linesIn(spool.path))) draft.write(piece);
    draft.moveTo(target);
  };
  return {
    write: (result) => attempt(() => spool.write(`${toJson(result)}\n`)),
    commit: () => finish().then(abort, fail),
    abort,
  };
}
