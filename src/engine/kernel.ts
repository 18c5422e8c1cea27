// The one instance of the kernel in this thread.
import { IntlsqError } from '../errors.js';
import { KERNEL_BASE64, type KernelExports } from './kernel.generated.js';

/** One call of a search takes a few milliseconds. Between calls come the clock, progress, and V8's move to optimised code. */
export const SLICE_NODES = 1 << 18;

/** Whatever can say that time is up. */
export interface Clock {
  expired(): boolean;
}

let clock: Clock | undefined;

/** Names the clock that long reductions consult from now on. */
export function useClock(next: Clock): void {
  clock = next;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves milliseconds of every start.
  const nodeBuffer = (globalThis as { Buffer?: { from(text: string, encoding: string): Uint8Array<ArrayBuffer> } })
    .Buffer;
  return nodeBuffer ? nodeBuffer.from(base64, 'base64') : Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
}

const host = {
  expired: (): boolean => clock?.expired() ?? false,
  outOfMemory: (): never => {
    throw new IntlsqError('TOO_LARGE', 'the problem needs more than the 2 GB that the solver can address');
  },
};

export const kernel = new WebAssembly.Instance(new WebAssembly.Module(decode(KERNEL_BASE64)), { host })
  .exports as unknown as KernelExports;

let view = new Float64Array(kernel.memory.buffer);

/** The kernel's memory as doubles: address a is index a >>> 3. Any call into the kernel may replace it. */
export function doubles(): Float64Array {
  // Growing the memory detaches the old buffer, which then looks empty.
  if (view.length === 0) view = new Float64Array(kernel.memory.buffer);
  return view;
}

/** A plain array of the doubles from index `start` on. */
export function readAt(memory: Float64Array, start: number, length: number): number[] {
  const values = new Array<number>(length);
  for (let i = 0; i < length; i++) values[i] = memory[start + i];
  return values;
}

/** A plain array of the doubles at `address`, with no −0. */
export function readVector(address: number, length: number): number[] {
  const memory = doubles();
  const start = address >>> 3;
  const values = new Array<number>(length);
  for (let i = 0; i < length; i++) values[i] = memory[start + i] + 0;
  return values;
}
