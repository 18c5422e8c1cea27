// The kernel holds one problem at a time. Work that must outlive a call (a prepared problem, a tracker, a paused
// search) parks its state there, and it is copied out only if something else needs the kernel before it returns.
import { kernel } from './kernel.js';

let parked: Residence | undefined;

/** The kernel's whole state, as bytes that any thread's kernel can take. */
export function snapshot(): Uint8Array {
  return new Uint8Array(kernel.memory.buffer, 0, kernel.mark()).slice();
}

/** Call before overwriting the kernel's state. */
export function vacate(): void {
  if (parked === undefined) return;
  parked.saved = snapshot();
  parked = undefined;
}

export function restore(state: Uint8Array): void {
  vacate();
  kernel.reserve(BigInt(state.length));
  new Uint8Array(kernel.memory.buffer).set(state);
}

export class Residence {
  saved: Uint8Array | undefined;

  /** Claims the kernel's present state. */
  park(): void {
    vacate();
    parked = this;
  }

  /** Makes the claimed state the kernel's again, and gives up the claim. */
  resume(): void {
    if (parked === this) parked = undefined;
    else if (this.saved) restore(this.saved);
    this.saved = undefined;
  }

  /** Gives up the claim, and the state. */
  abandon(): void {
    if (parked === this) parked = undefined;
    this.saved = undefined;
  }
}
