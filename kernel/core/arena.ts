// All memory is one stack. Every piece of state lives in it, never in a WebAssembly global,
// so a copy of the bytes below `mark()` is a whole problem that can be put back later, or sent to a thread.
import { outOfMemory } from './host';

const TOP = memory.data(4, 4);

/** Addresses reach JavaScript as signed 32-bit numbers. */
const ADDRESS_LIMIT: u64 = 0x7fff_0000;

/** The top of the stack. */
export function mark(): usize {
  return load<usize>(TOP);
}

/** Frees everything allocated since `mark()` returned `top`. */
export function release(top: usize): void {
  store<usize>(TOP, top);
}

export function releaseAll(): void {
  release((__heap_base + 15) & ~15);
}

/** Grows the memory to hold `end` bytes. It never shrinks, so later problems reuse it. */
export function reserve(end: u64): void {
  if (end > ADDRESS_LIMIT) outOfMemory();
  const missing = <i32>((end + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) outOfMemory();
}

/** Uninitialised, and aligned for vector instructions. */
export function allocate(bytes: u64): usize {
  const start = mark();
  const end = <u64>start + ((bytes + 15) & ~15);
  if (end > (<u64>memory.size()) << 16) reserve(end);
  release(<usize>end);
  return start;
}

/** An uninitialised instance of an unmanaged class. */
export function create<T>(): T {
  return changetype<T>(inline.always(allocate(offsetof<T>())));
}
