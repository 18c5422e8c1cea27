// The steps of a reduction, kept outside the kernel from one epoch to the next.
import type { Statement } from '../problem/statement.js';
import { Fault } from './kernel.generated.js';
import { doubles, kernel } from './kernel.js';
import { openModel } from './load.js';

/** As `kernel/problem/memento.ts` lays it out. */
export type Memento = Float64Array;

export const stepsOf = (memento: Memento): number => memento[1];

const sizeOf = (memento: Memento): number => memento[2];

/** Of the reduction that the kernel holds. Undefined if that took too many steps to be worth replaying. */
export function takeMemento(): Memento | undefined {
  const start = kernel.makeMemento() >>> 3;
  const memory = doubles();
  return start === 0 ? undefined : memory.slice(start, start + memory[start]);
}

/** Opens a model and factors it through the first memento that suits it. Returns that one's index, or −1. */
export function loadWarm(statement: Statement, mementos: readonly { memento: Memento }[]): number {
  let opened = false;
  for (let index = 0; index < mementos.length; index++) {
    const { memento } = mementos[index];
    if (sizeOf(memento) !== statement.size) continue;
    if (!opened) openModel(statement);
    opened = true;
    const address = kernel.mementoAddress(memento.length);
    doubles().set(memento, address >>> 3);
    if (kernel.mementoSuits(address)) return kernel.factorWarm(address) === Fault.None ? index : -1;
  }
  return -1;
}
