import { Outcome } from '../engine/kernel.generated.js';
import { kernel, SLICE_NODES } from '../engine/kernel.js';
import type { Steps } from '../solve/steps.js';
import type { Board } from './board.js';

/** A tree that the kernel has split. */
export interface Split {
  /** Of subtrees. */
  readonly count: number;
  /** For all the threads together. */
  readonly maxNodes: number;
}

/** One thread's share: whichever subtree is next, until none is left. `Paused` means that it was stopped. */
export function* searchSubtrees({ count, maxNodes }: Split, board: Board): Steps<Outcome> {
  for (let index = board.takeTicket(); index < count; index = board.takeTicket()) {
    kernel.enterSubtree(index);
    for (let outcome = Outcome.Paused; outcome === Outcome.Paused; yield) {
      kernel.tightenRadius(board.shareRadius(kernel.searchRadius()));
      // Nodes are claimed before they are visited, so that the threads together never pass the limit.
      const limit = Math.min(SLICE_NODES, maxNodes - board.addNodes(SLICE_NODES));
      const stopped = limit <= 0 || board.stopped;
      outcome = stopped ? Outcome.Paused : kernel.searchSchnorrEuchner(limit);
      board.addNodes((stopped ? 0 : kernel.nodesVisited()) - SLICE_NODES);
      board.shareLeast(kernel.leastNorm());
      if (stopped || outcome === Outcome.Crowded) {
        board.stop();
        return outcome;
      }
    }
  }
  return Outcome.Finished;
}
