// The bar that shows progress and offers Cancel.
import type { Progress } from '../types.js';
import { byId } from './dom.js';

/** Quicker work ends before a bar could be read. */
const DELAY_MS = 250;

const bar = byId('activity');
let timer: number | undefined;

export function showProgress({ text, fraction }: Progress): void {
  byId('activity-text').textContent = text;
  if (fraction === undefined) byId('progress').removeAttribute('value');
  else byId<HTMLProgressElement>('progress').value = fraction;
}

export function setBusy(busy: boolean): void {
  byId('results').ariaBusy = String(busy);
  clearTimeout(timer);
  if (busy) {
    showProgress({ text: 'Working' });
    timer = setTimeout(() => bar.removeAttribute('hidden'), DELAY_MS);
  } else bar.hidden = true;
}

/** For screen readers, which do not hear what changes while the results are inert. */
export function announce(text: string): void {
  const region = byId('announcement');
  if (region.textContent !== text) region.textContent = text;
}

export function onCancel(cancel: () => void): void {
  byId('cancel').addEventListener('click', cancel);
  addEventListener('keydown', ({ key }) => key === 'Escape' && !bar.hidden && cancel());
}
