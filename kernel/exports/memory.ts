// What JavaScript needs in order to save the kernel's state, to put it back, and to hand it data.
import { makeReals } from '../core/arrays';

export { mark, reserve } from '../core/arena';

/** Room for doubles, until the next search or problem. */
export function workspace(length: i32): usize {
  return makeReals(length).address;
}
