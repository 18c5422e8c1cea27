import { readFileSync } from 'node:fs';
import { readRecords } from 'intlsq/io';
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { launch } from './chromium.js';

export const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);

export async function problemsIn(content) {
  return (await readRecords(content)).map(({ value }) => value);
}

/** The playground, as a user handles it. */
class Playground {
  constructor(page) {
    this.page = page;
  }

  settled() {
    return this.page.waitForSelector('#results[aria-busy=false]', { state: 'attached' });
  }

  text(selector) {
    return this.page.innerText(selector);
  }

  /** What stands under a heading of the answer. */
  fact(term) {
    return this.text(`#answer dt:text("${term}") + dd`);
  }

  async integers(term = 'Best integers') {
    return (await this.fact(term)).trim().split(/\s+/).map(Number);
  }

  /** Through the clipboard. It does not wait for the answer. */
  async startPaste(content) {
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.focus('#text');
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  async paste(content) {
    await this.startPaste(content);
    await this.settled();
  }

  /** `files` maps names to bytes. */
  async drop(files) {
    const dataTransfer = await this.page.evaluateHandle(
      (list) => {
        const transfer = new DataTransfer();
        for (const [name, bytes] of list) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      Object.entries(files).map(([name, bytes]) => [name, [...bytes]]),
    );
    await this.page.dispatchEvent('body', 'drop', { dataTransfer });
    await this.settled();
  }

  async choose(selector, value) {
    await this.page.selectOption(selector, value);
    await this.settled();
  }

  async download(format) {
    await this.page.selectOption('#format', format);
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.page.click('#download')]);
    return readFileSync(await download.path());
  }

  async results() {
    return JSON.parse(await this.download('json'));
  }
}

/**
 * Returns a function that opens the page. After every test, no request of the page or of its worker
 * may have left its origin, and nothing may have been thrown or logged as an error, as a blocked request would be.
 */
export function usePlayground() {
  const address = inject('address');
  const [requests, errors] = [[], []];
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const made = requests.splice(0).filter((url) => !url.startsWith('data:'));
    expect(errors.splice(0)).toEqual([]);
    expect(made.some((url) => url.includes('worker'))).toBe(true);
    expect(made.filter((url) => new URL(url).origin !== new URL(address).origin)).toEqual([]);
  });

  return async (options) => {
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    context.on('request', (request) => requests.push(request.url()));
    context.on('weberror', (error) => errors.push(error.error().message));
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    const playground = new Playground(await context.newPage());
    await playground.page.goto(address);
    await playground.settled();
    return playground;
  };
}
