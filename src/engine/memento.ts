// The steps of a reduction, kept outside the kernel from one epoch to the next.
import type { Statement } from '../problem/statement.js';
import { Fault } from './kernel.generated.js';
import { doubles, kernel } from './kernel.js';
import { openModel } from './load.js';

/** As `kernel/problem/memento.ts` lays it out. */
export type Memento = Float64Array;

/** The fields before the probe. */
const HEADER = 4;

export const stepsOf = (memento: Memento): number => memento[1];

const sizeOf = (memento: Memento): number => memento[2];

/** Of the reduction that the kernel holds. Undefined if that took too many steps to be worth replaying. */
export function takeMemento(): Memento | undefined {
  const start = kernel.makeMemento() >>> 3;
  const memory = doubles();
  return start === 0 ? undefined : memory.slice(start, start + memory[start]);
}

/** Copies the first `length` doubles into the kernel, and returns their address. */
function writeMemento(memento: Memento, length: number): number {
  const address = kernel.workspace(length);
  const memory = doubles();
  if (length === memento.length) memory.set(memento, address >>> 3);
  else for (let i = 0; i < length; i++) memory[(address >>> 3) + i] = memento[i];
  return address;
}

/** Opens a model and factors it through the first memento that suits it. Returns that one's index, or −1. */
export function loadWarm(statement: Statement, mementos: readonly { memento: Memento }[]): number {
  let opened = false;
  for (let index = 0; index < mementos.length; index++) {
    const { memento } = mementos[index];
    if (sizeOf(memento) !== statement.size) continue;
    if (!opened) openModel(statement);
    opened = true;
    if (!kernel.mementoSuits(writeMemento(memento, HEADER + statement.size))) continue;
    return kernel.factorWarm(writeMemento(memento, memento.length)) === Fault.None ? index : -1;
  }
  return -1;
}
