import { Sorting } from '../../codes';
import { allocate, mark, release } from '../../core/arena';
import { makeReals } from '../../core/arrays';
import { Basis } from '../../core/basis';
import { largestMagnitude } from '../../core/vector';
import { conditionNumber } from '../gram';
import { Settings } from '../settings';
import { CLEARLY_LESS, CLEARLY_OVER_HALF, proceedInTime } from '../steps';
import { sortedQr } from './sorted-qr';

/** Puts the vectors in ascending order of their lengths, or of their entries in D. */
function sortAscending(basis: Basis, byD: bool): void {
  const top = mark();
  const keys = makeReals(basis.size);
  for (let k = 0; k < basis.size; k++) keys[k] = basis.projectedNorm(k, byD ? k : 0);
  for (let k = 1; k < basis.size; k++) {
    let place = k;
    for (; place > 0 && keys[place] < CLEARLY_LESS * keys[place - 1]; place--) keys.exchange(place, place - 1);
    basis.insert(k, place);
  }
  release(top);
}

function isSizeReduced(basis: Basis): bool {
  for (let k = 1; k < basis.size; k++) if (largestMagnitude(basis.columns[k], k) > CLEARLY_OVER_HALF) return false;
  return true;
}

/** Algorithm 3 with one sorting: sort, then size-reduce the whole triangle, until a sorting leaves nothing to reduce. */
function sortAndReduce(basis: Basis, settings: Settings, sorting: Sorting): void {
  for (let iteration = 1; proceedInTime(basis); iteration++) {
    const perturbed = sorting === Sorting.Pert && (iteration === 2 || iteration === 3);
    if (sorting === Sorting.Seqr) sortedQr(basis, settings);
    else sortAscending(basis, perturbed);
    // The order of D is only a perturbation: to stop in it would leave the lengths unsorted.
    if (!perturbed && isSizeReduced(basis)) break;
    basis.reduceAll();
  }
}

/**
 * Parallel Cholesky-based reduction (Xu 2012, Algorithm 3), and its form for a basis (Xu 2013, Algorithm 5).
 * The two differ only in their cap on the iterations, which the table of methods holds.
 */
export function parallelCholesky(basis: Basis, settings: Settings): void {
  if (settings.sorting !== Sorting.Best) {
    sortAndReduce(basis, settings, settings.sorting);
    return;
  }
  // All that a reduction changes lies between the basis and the top of the arena, so a copy of that can be put back.
  const state = changetype<usize>(basis);
  const top = mark();
  const bytes = top - state;
  const given = allocate(bytes);
  const ascending = allocate(bytes);
  memory.copy(given, state, bytes);
  sortAndReduce(basis, settings, Sorting.Asce);
  const toBeat = conditionNumber(basis);
  let flops = basis.flops;
  memory.copy(ascending, state, bytes);

  memory.copy(state, given, bytes);
  basis.flops = flops;
  sortAndReduce(basis, settings, Sorting.Pert);
  const perturbedWins = conditionNumber(basis) < CLEARLY_LESS * toBeat;
  flops = basis.flops;
  if (!perturbedWins) memory.copy(state, ascending, bytes);
  basis.flops = flops;
  // If the budget cut the second run short, the first has won no fair comparison.
  basis.withinBudget();
  release(top);
}
