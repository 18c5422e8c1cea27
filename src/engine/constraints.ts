// The constraints of a problem that the kernel has aimed.
import type { Region } from '../constrained/region.js';
import type { Arrangement } from './kernel.generated.js';
import { doubles, kernel, readVector } from './kernel.js';

/** x̂, the real-valued solution without the constraints. */
export function readFloat(size: number): number[] {
  return readVector(kernel.floatAddress(), size);
}

/** Gives the problem its box and its ridge. `height` is the number of rows that the user's own design has. */
export function loadConstraints(height: number, { lower, upper }: Region, ridge: readonly number[]): void {
  const address = kernel.openConstraints(height);
  doubles().set([...lower, ...upper, ...ridge], address >>> 3);
}

/** Arranges the basis for the search. Returns x* − x̂, where x* solves the relaxation. */
export function arrangeBasis(
  { lower, radius }: Region,
  relaxing: boolean,
  arrangement: Arrangement,
  delta: number,
): number[] {
  const settings = kernel.methodSettings(delta, 0, 0, 0, false);
  return readVector(kernel.arrange(relaxing, arrangement, radius, settings), lower.length);
}
