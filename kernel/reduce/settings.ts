import { Sorting } from '../codes';

/** What every method is given beside the basis. `src/reduce/methods.ts` holds the defaults. */
@unmanaged
export class Settings {
  /** Always a little below 1, so that a tie never swaps for ever. */
  delta: f64;
  /** For `oddEvenLll`: a larger multiplier lets the rest of the column grow until rounding ruins it. */
  largeMultiplier: f64;
  /** At most the dimension. Zero asks the method to choose. */
  depth: i32;
  /** At most the dimension. */
  blockSize: i32;
  sorting: Sorting;
  pivoting: bool;
}
