// A warm start: the transform that reduced one epoch's matrix, applied to the next before it is factored.
import { Fault } from '../codes';
import { mark, release } from '../core/arena';
import { Integers, makeReals, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { makePaddedSquare, Sparse } from '../core/sparse';
import { dot, dots, transpose } from '../core/vector';
import { factorSymmetric, takeMean } from '../factor/symmetric';
import { Probes } from './probe';

/** A reduction still serves while its vectors are on average no more than this much longer, squared, than they were. */
const GREATEST_GROWTH: f64 = 4;

/** One block of memory, which JavaScript keeps between epochs: these fields, a probe, the labels in order, the log, Tᵀ. */
@unmanaged
export class Memento {
  /** In doubles, as JavaScript copies it. */
  length: f64;
  steps: f64;
  size: f64;
  /** The squared length that the probe had. */
  probeNorm: f64;

  @inline private get probe(): Reals {
    return changetype<Reals>(this).from(4);
  }

  @inline private get labels(): Integers {
    return changetype<Integers>(this.probe.from(<i32>this.size));
  }

  @inline private get log(): Reals {
    return this.probe.from(2 * <i32>this.size);
  }

  @inline private get transposed(): Sparse {
    return changetype<Sparse>(this.log.from(2 * <i32>this.steps));
  }

  /** Of a basis whose transform is all in its log, and whose lengths have been multiplied by `scale`. */
  static of(basis: Basis, scale: f64): Memento {
    const n = basis.size;
    const steps = basis.transform.logged;
    const probes = Probes.draw(basis);
    const vectors = makePaddedSquare(n);
    for (let j = 0; j < n; j++) vectors[j][j] = 1;
    basis.transform.replayOnRows(vectors);
    const memento = changetype<Memento>(makeReals(4 + 2 * n + 2 * steps + 2 * n * n));
    memento.steps = steps;
    memento.size = n;
    memento.probeNorm = probes.claimed[0];
    for (let k = 0; k < n; k++) {
      memento.probe[k] = scale * probes.coefficient(k, 0);
      memento.labels[k] = basis.label(k);
    }
    memory.copy(memento.log.address, basis.transform.logStart, (<usize>steps) << 4);
    memento.length = <f64>((memento.transposed.write(vectors, n) - changetype<usize>(memento)) >> 3);
    return memento;
  }

  /** The probe mixes all the reduced vectors, so it grows as soon as a satellite is replaced, or the order changes. */
  suits(matrix: Vectors): bool {
    const n = <i32>this.size;
    const top = mark();
    const image = makeReals(n);
    release(top);
    dots(image, this.probe, matrix, n, 0, n);
    return dot(this.probe, image, n) < GREATEST_GROWTH * this.probeNorm;
  }

  /** Factors Tᵀ·matrix·T into a fresh basis, which takes over the transform. */
  factor(basis: Basis, matrix: Vectors, scale: f64): Fault {
    const n = basis.size;
    const top = mark();
    const transformed = makePaddedSquare(n);
    const half = makePaddedSquare(n);
    let fault = takeMean(transformed, matrix, n);
    if (fault === Fault.None) {
      this.transposed.multiply(half, transformed, n);
      transpose(half, n);
      this.transposed.multiply(transformed, half, n);
      basis.transform.adopt(this.log.address, <i32>this.steps);
      for (let k = 0; k < n; k++) basis.setLabel(k, this.labels[k]);
      fault = factorSymmetric(basis, transformed, scale, false);
    }
    release(top);
    return fault;
  }
}
