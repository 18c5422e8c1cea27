import { Arrangement, Form, Walk } from '../codes';
import { create, mark } from '../core/arena';
import { EXACT_INTEGERS, makePairs, makeReals, Reals } from '../core/arrays';
import { addScaled, copy, dot } from '../core/vector';
import { Problem } from '../problem/problem';
import { Box, nearestIn } from './box';
import { Ellipsoid } from './ellipsoid';
import { orderForBox, reduceUnbounded } from './ordering';
import { reduceForEllipsoid } from './reduction';
import { displace, relax } from './relaxation';
import { ConstrainedSearch } from './search';

const CURRENT = memory.data(4, 4);

/** Around a start below this, a search of any length stays among the integers that doubles hold. */
const FARTHEST_START: f64 = EXACT_INTEGERS / 2;

/** The constraints on the kernel's problem, from their input to the search that keeps to them. */
@unmanaged
export class Constraints {
  box: Box;
  /** The rows of the design as the user gave it. Any further rows are a ridge, or pull towards the ellipsoid. */
  height: i32;
  /** x* − x̂, by label. */
  displacement: Reals;
  search: ConstrainedSearch;
  /** Terms that were added to the objective and are cancelled again. Norms include them, so that their slack does. */
  base: f64;
  /** The whole objective less the norm in the tree. */
  offset: f64;

  @inline static get current(): Constraints {
    return load<Constraints>(CURRENT);
  }

  /** Once the problem is aimed. */
  static open(height: i32): Constraints {
    const size = Problem.current.size;
    const constraints = create<Constraints>();
    store<Constraints>(CURRENT, constraints);
    constraints.height = height;
    constraints.box = Box.make(size);
    constraints.displacement = makeReals(size);
    return constraints;
  }

  /** Once the box is in place: relaxes the problem, and orders or reduces the basis. It must then be planted again. */
  arrange(relaxing: bool, arrangement: Arrangement, radius: f64, delta: f64): void {
    const problem = Problem.current;
    const basis = problem.basis;
    const dual = basis.dual;
    if (dual) basis.dualize();
    if (relaxing) relax(basis, this.box, problem.float);
    if (arrangement === Arrangement.ConstrainedLll) {
      reduceForEllipsoid(basis, problem.float, radius * problem.scale, delta);
    } else if (arrangement !== Arrangement.Keep) {
      const unbounded = orderForBox(basis, this.box, problem.float, arrangement === Arrangement.Mixed);
      reduceUnbounded(basis, unbounded, delta);
    }
    displace(basis, this.box, this.displacement);
    if (dual) basis.dualize();
  }

  /**
   * Once the arranged problem is aimed: moves the tree's target to x*, and sets the constraints beside it.
   * `root` is √λ. False if the points sought are too far from the target for doubles to count the way.
   */
  layOut(radius: f64, root: f64, looksAhead: bool): bool {
    const problem = Problem.current;
    const tree = problem.tree;
    const box = this.box;
    const search = ConstrainedSearch.make(tree);
    this.search = search;
    this.base = 0;
    if (radius < Infinity) this.layEllipsoid(radius, root, looksAhead);

    const squaredDisplacement = dot(box.pull, this.displacement, problem.size);
    let offset = problem.residual - squaredDisplacement;
    let near = true;
    for (let depth = 0; depth < problem.size; depth++) {
      const label = tree.labels[depth];
      const level = tree.level(depth);
      const interval = search.interval(depth);
      // A bounded unknown is never transformed, only counted from here.
      const origin = problem.shift[label] + nearest(problem.float[label]);
      interval.lower = box.lower[label] - origin;
      interval.upper = box.upper[label] - origin;
      interval.pull = box.pull[label];
      interval.anchor = box.anchor(label) - origin;
      offset += 2 * interval.pull * (interval.anchor - level.float);
      level.float += this.displacement[label];
      if (!(abs(nearestIn(level.float, interval.lower, interval.upper)) < FARTHEST_START)) near = false;
      if (box.ridge[label] > 0) {
        const ridge = box.ridge[label] * problem.scale;
        interval.ridge = ridge * ridge;
        interval.half = (interval.upper - interval.lower) / 2;
        interval.middle = interval.lower + interval.half;
        this.base += interval.ridge * interval.half * interval.half;
      }
    }
    this.offset = offset - 2 * this.base;
    problem.searchMark = mark();
    return near;
  }

  /** Once the problem has its candidates. `within` bounds the whole objective, in the user's units. */
  start(within: f64, walk: Walk): void {
    const problem = Problem.current;
    const candidates = problem.candidates;
    // The factors' error tilts the objective by their share of the way from x̂ to x*: far less than that share of its square.
    candidates.targetError += problem.relativeError * sqrt(abs(dot(this.box.pull, this.displacement, problem.size)));
    if (within < Infinity) {
      const whole = problem.toTree(within);
      candidates.radius = whole - this.offset + candidates.slack(whole + 2 * this.base + abs(this.offset));
    }
    this.search.start(this.base, walk);
  }

  /** The whole objective of a point, in the user's units, from its norm in the tree or else straight from the design. */
  objective(norm: f64, x: Reals, real: Reals): f64 {
    const problem = Problem.current;
    if (problem.form !== Form.Design) return problem.toUser(max<f64>(norm + this.offset, 0));
    const design = problem.design;
    const left = design.image;
    copy(left, design.y, this.height);
    for (let j = 0; j < design.width; j++) {
      addScaled(left, -(j < design.reals ? real[j] : x[j - design.reals]), design.columns[j], this.height);
    }
    return problem.toUser(dot(left, left, this.height));
  }

  private layEllipsoid(radius: f64, root: f64, looksAhead: bool): void {
    const problem = Problem.current;
    const n = problem.size;
    const tree = problem.tree;
    const search = this.search;

    // The ellipsoid lies about the origin, so the tree must count from there too.
    const whole = makePairs(n);
    const floats = makeReals(n);
    for (let i = 0; i < n; i++) whole[i] = f64x2.splat(nearest(problem.float[i]));
    problem.basis.transform.forward(whole, false);
    for (let depth = 0; depth < n; depth++) {
      const label = tree.labels[depth];
      tree.level(depth).float += problem.shift[label] + f64x2.extract_lane(whole[label], 0);
      floats[depth] = tree.level(depth).float;
      problem.shift[label] = 0;
      problem.float[label] = 0;
    }

    const ellipsoid = Ellipsoid.make(problem, this.height, radius);
    const price = (root * problem.scale) / ellipsoid.scale;
    search.ellipsoid = ellipsoid;
    search.price = price * price;
    if (root > 0) this.base = search.price * ellipsoid.radius * ellipsoid.radius;
    // The stronger bound leans on the slack before the lower levels have added their rounding to it.
    if (looksAhead) ellipsoid.radius *= 1 + problem.relativeError;
    search.looksAhead = looksAhead;
    search.interval(0).slack = ellipsoid.radius * ellipsoid.radius;

    let squares: f64 = 0;
    for (let depth = n - 1; depth >= 0 && looksAhead; depth--) {
      const interval = search.interval(depth);
      interval.target = dot(ellipsoid.rows[depth], floats, depth + 1);
      squares += interval.target * interval.target;
      interval.tail = sqrt(squares);
    }
  }
}
