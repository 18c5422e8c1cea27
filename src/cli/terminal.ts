// The command's view of the outside: stdout, stderr, Ctrl-C and a reader that goes away.
import { fstatSync, writeSync } from 'node:fs';
import { IntlsqError } from '../errors.js';
import { EXIT } from './commands.js';
import { ProgressLine } from './progress.js';

/** The width of output that goes to a file or a pipe. */
const PLAIN_WIDTH = 120;
const NARROWEST = 60;
const ECHO_MS = 250;

const STDOUT = 1;
/** Any pipe takes this much without blocking. So a short output needs no stream, whose code is slow to load. */
const DIRECT_BYTES = 4096;

/** A failed write is told to its callback. Without a listener it would also end the process. */
function heard(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  return stream.listeners('error').includes(ignore) ? stream : stream.on('error', ignore);
}

function ignore(): void {}

export class Terminal {
  readonly progress = new ProgressLine();
  /** The exit status that a signal has called for. */
  interruption: number | undefined = undefined;
  /** Whether stdout's reader has gone, as `head` does. */
  closed = false;
  /** Set while results also go to a file, which should not be cut short because a reader left. */
  outlivesReader = false;
  private readonly controller = new AbortController();
  private interruptedAt = Infinity;
  private readonly isScreen = fstatSync(STDOUT).isCharacterDevice() && process.stdout.isTTY;
  private directBytesLeft = this.isScreen ? 0 : DIRECT_BYTES;

  constructor() {
    process.on('SIGINT', () => this.interrupt(EXIT.interrupted));
    process.on('SIGTERM', () => this.interrupt(EXIT.terminated));
  }

  /** Aborted by Ctrl-C, by SIGTERM, and when nobody reads the output any more. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get width(): number {
    return Math.max((this.isScreen && process.stdout.columns) || PLAIN_WIDTH, NARROWEST);
  }

  /** Writes to stdout. Awaiting it keeps a slow reader from filling the memory. */
  write(text: string): Promise<void> {
    if (this.closed || text === '') return Promise.resolve();
    if (this.isScreen) this.progress.hide();
    const rest = this.writeDirectly(text);
    if (rest.length === 0) return Promise.resolve();
    return new Promise((resolve, reject) => {
      heard(process.stdout).write(rest, (error?: NodeJS.ErrnoException | null) => {
        this.closed ||= Boolean(error);
        if (error && error.code !== 'EPIPE' && error.code !== 'ECONNRESET') {
          return reject(new IntlsqError('BAD_FILE', `cannot write the output: ${error.message}`));
        }
        if (error && !this.outlivesReader) this.controller.abort();
        resolve();
      });
    });
  }

  /** Writes a line to stderr. */
  warn(message: string): void {
    this.progress.hide();
    heard(process.stderr).write(`intlsq: ${message}\n`);
  }

  /** Returns what is left for the stream. Once that has been used it gets everything, so that the order is kept. */
  private writeDirectly(text: string): string | Uint8Array {
    const room = this.directBytesLeft;
    this.directBytesLeft = 0;
    if (text.length > room) return text;
    const bytes = Buffer.from(text);
    try {
      const written = writeSync(STDOUT, bytes, 0, Math.min(bytes.length, room));
      if (written === bytes.length) this.directBytesLeft = room - written;
      return bytes.subarray(written);
    } catch {
      // The stream will meet the same fault, and report it.
      return text;
    }
  }

  private interrupt(status: number): void {
    // A second Ctrl-C means now. npm and npx pass the first one on as well, so an echo at once is not a second.
    const now = performance.now();
    if (now - this.interruptedAt > ECHO_MS) {
      this.progress.stop();
      process.exit(status);
    }
    this.interruptedAt = Math.min(this.interruptedAt, now);
    this.interruption = status;
    this.controller.abort();
  }
}
