// Carrying a reduction from one epoch to the next.
import { Fault } from '../codes';
import { mark, release } from '../core/arena';
import { symmetricScale } from '../factor/symmetric';
import { Memento } from '../problem/memento';
import { Problem } from '../problem/problem';

/** The address of a memento of the present reduction, valid until the next call; or 0 if it is too long to keep. */
export function makeMemento(): usize {
  const problem = Problem.current;
  if (problem.basis.transform.formed) return 0;
  const top = mark();
  const memento = Memento.of(problem.basis, problem.scale);
  release(top);
  return changetype<usize>(memento);
}

/** Needs only the fields and the probe. */
export function mementoSuits(address: usize): bool {
  return changetype<Memento>(address).suits(Problem.current.matrix);
}

/** In place of `factor`. After a fault the problem must be opened again. */
export function factorWarm(address: usize): Fault {
  const problem = Problem.current;
  problem.scale = symmetricScale(problem.matrix, problem.size);
  problem.searchMark = mark();
  return changetype<Memento>(address).factor(problem.basis, problem.matrix, problem.scale);
}
