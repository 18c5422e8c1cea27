import type { SingleBar } from 'cli-progress';

/** Work that ends sooner than this shows no progress, and never loads the code for it. */
const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_CELLS = 20;

export interface ProgressState {
  /** The share done, from 0 to 1. Without it there is no bar, only the text and the time. */
  fraction?: number;
  text: string;
}

/** One line on stderr, if that is a terminal. It is redrawn by a timer, so the event loop must turn. */
export class ProgressLine {
  private state: (() => ProgressState) | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private bar: SingleBar | undefined = undefined;
  private visible = false;

  /** Shows `state()` from now until `stop`. */
  start(state: () => ProgressState): void {
    this.state = state;
    this.timer ??= setTimeout(() => this.begin(), QUIET_MS).unref();
  }

  /** Makes way for other output. The line comes back by itself. */
  hide(): void {
    if (this.visible) this.bar?.stop();
    this.visible = false;
  }

  stop(): void {
    this.hide();
    clearTimeout(this.timer);
    this.timer = undefined;
    this.state = undefined;
  }

  private async begin(): Promise<void> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    const { SingleBar, Format } = (await import('cli-progress')).default;
    if (this.state === undefined) return;
    this.bar = new SingleBar({
      fps: 1000 / REDRAW_MS,
      barsize: BAR_CELLS,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      gracefulExit: false,
      // The bar then cuts a long line, and does not change the terminal's own wrapping.
      linewrap: true,
      format: (options) => {
        const { fraction, text } = this.state?.() ?? { text: '' };
        const time = Format.TimeFormat(Math.floor(process.uptime()), options, 1);
        if (fraction === undefined) return `${time}  ${text}`;
        return `${Format.BarFormat(fraction, options)} ${Math.floor(100 * fraction)}%  ${time}  ${text}`;
      },
    });
    this.timer = setInterval(() => this.show(), REDRAW_MS).unref();
    this.show();
  }

  private show(): void {
    if (!this.visible) this.bar?.start(1, 0);
    this.visible = true;
  }
}
