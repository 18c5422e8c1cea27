import { type Clock, useClock } from '../engine/kernel.js';
import { LIMITS } from '../limits.js';
import type { BudgetOptions } from '../types.js';

/** What one call may spend, over all the searches that it makes. */
export class Budget implements Clock {
  nodes = 0;
  /** Whether a limit has cut some work short, so that nothing is proved. */
  spent = false;
  /** Asked along with the clock, where the caller can cancel. */
  cancelled: (() => boolean) | undefined = undefined;
  readonly maxNodes: number;
  readonly deadline: number;

  constructor({ maxNodes, timeoutMs }: BudgetOptions) {
    this.maxNodes = maxNodes ?? (timeoutMs === undefined ? LIMITS.defaultNodes : Infinity);
    this.deadline = timeoutMs === undefined ? Infinity : performance.now() + timeoutMs;
    useClock(this);
  }

  expired(): boolean {
    return (this.deadline < Infinity && performance.now() >= this.deadline) || this.cancelled?.() === true;
  }

  /** The nodes that the next slice may visit: `wanted`, or what is left. */
  allow(wanted: number): number {
    return Math.min(wanted, this.maxNodes - this.nodes);
  }

  /** Call when a search has paused unfinished. Returns whether it must end. */
  exhausted(): boolean {
    this.spent ||= this.nodes >= this.maxNodes || this.expired();
    return this.spent;
  }
}
