/** The slots of a board. Numbers that are not negative have the same order as their bits, so all are kept as integers. */
enum Slot {
  Stop,
  Ticket,
  Nodes,
  Radius,
  Least,
}

const bits = new BigInt64Array(1);
const real = new Float64Array(bits.buffer);

/** What the threads of one search tell each other, in shared memory. */
export class Board {
  readonly slots: BigInt64Array;

  constructor(slots?: BigInt64Array) {
    this.slots = slots ?? new BigInt64Array(new SharedArrayBuffer(8 * (Slot.Least + 1)));
    if (slots) return;
    real[0] = Infinity;
    this.slots.fill(bits[0], Slot.Radius);
  }

  get stopped(): boolean {
    return Atomics.load(this.slots, Slot.Stop) !== 0n;
  }

  stop(): void {
    Atomics.store(this.slots, Slot.Stop, 1n);
  }

  /** 0, 1, 2, …, each to one thread only. */
  takeTicket(): number {
    return Number(Atomics.add(this.slots, Slot.Ticket, 1n));
  }

  /** Returns the count before the addition. */
  addNodes(count: number): number {
    return Number(Atomics.add(this.slots, Slot.Nodes, BigInt(count)));
  }

  /** Offers a radius, and returns the smallest that any thread has offered. */
  shareRadius(radius: number): number {
    return this.lower(Slot.Radius, radius);
  }

  /** The same for the least squared norm. */
  shareLeast(norm: number): number {
    return this.lower(Slot.Least, norm);
  }

  private lower(slot: Slot, value: number): number {
    real[0] = value;
    let held = Atomics.load(this.slots, slot);
    while (bits[0] < held) {
      const before = Atomics.compareExchange(this.slots, slot, held, bits[0]);
      held = before === held ? bits[0] : before;
    }
    bits[0] = held;
    return real[0];
  }
}
