import { Fault, Form, Noise } from '../codes';
import { create, mark, releaseAll } from '../core/arena';
import { EPSILON, EXACT_INTEGERS, makePairs, makeReals, Pairs, Reals, Vectors, viewVectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { factorSymmetric, symmetricScale } from '../factor/symmetric';
import { Candidates } from '../search/candidates';
import { Tree } from '../search/tree';
import { Design } from './design';
import { SAFETY, symmetricError } from './probe';

const CURRENT = memory.data(4, 4);

/** A fraction is split into a multiple of 2⁻²⁰ and the rest, so that the first part passes through the transform exactly. */
const COARSE_GRID: f64 = 1048576;

/** The exact part stays exact while it is below 2⁵³ grid steps; this leaves room for one product. */
const COARSE_LIMIT: f64 = EXACT_INTEGERS / COARSE_GRID / 4;

/** The problem that the kernel holds, from its input to the tree that is searched. */
@unmanaged
export class Problem {
  form: Form;
  size: i32;
  /** The covariance, weight or design as given, row by row. */
  input: Reals;
  /** The floats or the observations as given. */
  target: Reals;
  /** The rows of a covariance or weight. */
  matrix: Vectors;
  /** Only for `Form.Design`. */
  design: Design;
  /** The power of two by which lengths in `basis` have been multiplied. */
  scale: f64;
  basis: Basis;
  /** x̂, by label. */
  float: Reals;
  /** The integer part of the floats after the transform, by label. */
  shift: Reals;
  /** What is left of them: the target of the search. */
  fraction: Reals;
  /** The estimated relative error of a squared norm in the tree. */
  relativeError: f64;
  /** The estimated error of the target, as a length. */
  targetError: f64;
  tree: Tree;
  candidates: Candidates;
  /** What lies above this belongs to one search. */
  searchMark: usize;
  private pairs: Pairs;

  @inline static get current(): Problem {
    return load<Problem>(CURRENT);
  }

  /** Forgets the last problem, and makes room for the input of a new one. */
  static open(form: Form, size: i32, rows: i32, reals: i32, noise: Noise): Problem {
    releaseAll();
    const problem = create<Problem>();
    store<Problem>(CURRENT, problem);
    problem.form = form;
    problem.size = size;
    problem.input = makeReals(rows * size);
    problem.target = makeReals(rows);
    problem.float = problem.target;
    if (form === Form.Design) {
      problem.design = Design.make(rows, size, reals, noise, problem.input);
      problem.float = makeReals(size);
    } else {
      problem.matrix = viewVectors(problem.input, size, size);
    }
    problem.basis = Basis.make(size, form === Form.Covariance);
    problem.tree = Tree.make(size);
    problem.shift = makeReals(size);
    problem.fraction = makeReals(size);
    problem.pairs = makePairs(size);
    return problem;
  }

  /** Once the matrices are in place. */
  factor(pivoting: bool): Fault {
    let fault: Fault;
    if (this.form === Form.Design) {
      fault = this.design.whiten();
      this.scale = this.design.scale;
      if (fault === Fault.None) fault = this.design.factor(this.basis, pivoting);
    } else {
      this.scale = symmetricScale(this.matrix, this.size);
      fault = factorSymmetric(this.basis, this.matrix, this.scale, pivoting);
    }
    this.searchMark = mark();
    return fault;
  }

  /** Once the reduction is done: estimates its error, and lays out the tree. */
  plant(): void {
    const basis = this.basis;
    const error = this.form === Form.Design ? this.design.error(basis) : symmetricError(basis, this.matrix, this.scale);
    this.relativeError = error < Infinity && basis.transform.exact ? error : Infinity;
    this.tree.load(basis, 0, this.size, basis.dual);
  }

  /** Once the target is in place: brings it into the coordinates of the tree. */
  aim(): Fault {
    this.targetError = 0;
    if (this.form === Form.Design) {
      const design = this.design;
      design.observe(this.target);
      design.solveFloat(this.float);
      // A tilt of the span moves its nearest point in proportion to the residual.
      this.targetError = SAFETY * EPSILON * design.magnitude + this.relativeError * sqrt(design.residual);
    }
    const pairs = this.pairs;
    for (let i = 0; i < this.size; i++) {
      const float = this.float[i];
      if (!(abs(float) < EXACT_INTEGERS)) return Fault.HugeTarget;
      const fraction = float - nearest(float);
      const coarse = nearest(fraction * COARSE_GRID) * (1 / COARSE_GRID);
      pairs[i] = f64x2(coarse, fraction - coarse);
    }
    if (!(this.basis.transform.forward(pairs, this.basis.dual) < COARSE_LIMIT)) this.targetError = Infinity;
    for (let i = 0; i < this.size; i++) {
      const coarse = f64x2.extract_lane(pairs[i], 0);
      const fine = f64x2.extract_lane(pairs[i], 1);
      this.shift[i] = nearest(coarse + fine);
      this.fraction[i] = coarse - this.shift[i] + fine;
    }
    this.tree.aim(this.fraction);
    return Fault.None;
  }

  /** A squared norm of the tree in the user's units, without the residual. */
  @inline toUser(norm: f64): f64 {
    return this.basis.dual ? norm * this.scale * this.scale : norm / this.scale / this.scale;
  }

  /** The inverse of `toUser`. */
  @inline toTree(norm: f64): f64 {
    return this.basis.dual ? norm / this.scale / this.scale : norm * this.scale * this.scale;
  }

  /** The part of every squared norm that no choice of integers changes, in the tree's units. */
  @inline get residual(): f64 {
    return this.form === Form.Design ? this.design.residual : 0;
  }

  /** Maps two points from the tree to the user's coordinates. False if an integer on the way passed 2⁵³. */
  mapBack(first: Reals, second: Reals, firstOut: Reals, secondOut: Reals): bool {
    const pairs = this.pairs;
    const labels = this.tree.labels;
    for (let depth = 0; depth < this.size; depth++) {
      const label = labels[depth];
      pairs[label] = f64x2.add(f64x2(first[depth], second[depth]), f64x2.splat(this.shift[label]));
    }
    const largest = this.basis.transform.backward(pairs, this.basis.dual);
    for (let i = 0; i < this.size; i++) {
      // Adding zero turns −0 into 0.
      const point = f64x2.add(pairs[i], f64x2.splat(nearest(this.float[i]) + 0.0));
      secondOut[i] = f64x2.extract_lane(point, 1);
      firstOut[i] = f64x2.extract_lane(point, 0);
    }
    // With every sum below 2⁵², every product between two sums was below 2⁵³.
    return largest < EXACT_INTEGERS / 2;
  }
}
