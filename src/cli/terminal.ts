// The command's view of the outside: stdout, stderr, Ctrl-C and a reader that goes away.
import { IntlsqError } from '../errors.js';
import { EXIT } from './commands.js';
import { ProgressLine } from './progress.js';

/** The width of output that goes to a file or a pipe. */
const PLAIN_WIDTH = 120;
const NARROWEST = 60;
const ECHO_MS = 250;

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

  constructor() {
    process.on('SIGINT', () => this.interrupt(EXIT.interrupted));
    process.on('SIGTERM', () => this.interrupt(EXIT.terminated));
    // Each write reports its own failure.
    process.stdout.on('error', () => {});
  }

  /** Aborted by Ctrl-C, by SIGTERM, and when nobody reads the output any more. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get width(): number {
    return Math.max(process.stdout.columns || PLAIN_WIDTH, NARROWEST);
  }

  /** Writes to stdout. Awaiting it keeps a slow reader from filling the memory. */
  write(text: string): Promise<void> {
    if (this.closed || text === '') return Promise.resolve();
    if (process.stdout.isTTY) this.progress.hide();
    return new Promise((resolve, reject) => {
      process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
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
    if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
    process.stderr.write(`intlsq: ${message}\n`);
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
