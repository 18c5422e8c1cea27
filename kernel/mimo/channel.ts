// y = H·s + noise as a real problem: min ‖y − A·u‖², where each uⱼ is one of `levels` values, a step of 1 apart and
// centred on zero. A has a column for each axis of each stream, and the real parts of y come before the imaginary ones.
//
// Unlike `solve`, this factors AᵀA. It is quicker, and as u is bounded, the error of a norm is bounded too, whatever
// the condition of A. Where that error could change the answer, `solve` takes over.
import { Axes, Detector, Fault } from '../codes';
import { reduceUnbounded } from '../constrained/ordering';
import { create, releaseAll } from '../core/arena';
import { EPSILON, makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, balancingPower, copy, dot, dots, largestMagnitude } from '../core/vector';
import { factorSymmetric } from '../factor/symmetric';

const CURRENT = memory.data(4, 4);

/** A ridge of this share of each diagonal entry lets any channel be factored, wide and singular ones too. */
const LEAST_RIDGE: f64 = 1e-10;

/** Beside a channel scaled to 1, noise beyond this changes nothing more, and its square would overflow. */
const GREATEST_RIDGE: f64 = 1e100;

/** Past this share of a diagonal entry, a ridge would be most of what a tree search sees. */
const GREATEST_SEARCH_RIDGE: f64 = 0.1;

/** With a pivot below this share of its diagonal entry, zero-forcing has no digit to trust. */
const DEPENDENT_PIVOT: f64 = 1e-13;

/** How many standard deviations above its mean the noise's squared norm is taken to reach. Chosen by node counts. */
const NOISE_REACH: f64 = 2;

/** The usual choice for lattice-reduction-aided detection. */
const DELTA: f64 = 0.75;

@unmanaged
export class Channel {
  /** Receive antennas. */
  rows: i32;
  streams: i32;
  axes: Axes;
  /** Real unknowns. */
  size: i32;
  /** The greatest uⱼ. */
  half: f64;
  detector: Detector;
  /** The real part of H row by row, then its imaginary part. */
  input: Reals;
  /** y, as given and then scaled. */
  y: Reals;
  /** The power of two by which `columns` and `y` have been multiplied. */
  scale: f64;
  columns: Vectors;
  /** μⱼ: the factors are those of AᵀA + diag(μ). */
  ridge: Reals;
  /** The squared lengths of the columns. A silent one, of length zero, is heard by no antenna. */
  norms: Reals;
  basis: Basis;
  /** Aᵀy, by label. */
  matched: Reals;
  /** Two computed norms that differ by more than this are in their true order. */
  slack: f64;
  /** What the point that was sent seldom passes, as the tree counts norms. Infinite if the noise is not known. */
  likelyNorm: f64;
  /** The result: its squared norm, the nodes visited, u, and the gaps of a soft search. */
  output: Reals;
  private trace: f64;

  @inline static get current(): Channel {
    return load<Channel>(CURRENT);
  }

  /** u, by label. */
  @inline get point(): Reals {
    return this.output.from(2);
  }

  /** Forgets the last problem, and makes room for a channel. */
  static open(rows: i32, streams: i32, axes: Axes, levels: i32): Channel {
    releaseAll();
    const channel = create<Channel>();
    const size = axes === Axes.Both ? 2 * streams : streams;
    store<Channel>(CURRENT, channel);
    channel.rows = rows;
    channel.streams = streams;
    channel.axes = axes;
    channel.size = size;
    channel.half = 0.5 * (levels - 1);
    channel.input = makeReals(2 * rows * (streams + 1));
    channel.y = channel.input.from(2 * rows * streams);
    channel.columns = makeVectors(size, 2 * rows);
    channel.ridge = makeReals(3 * size + 2);
    channel.norms = channel.ridge.from(size);
    channel.matched = channel.norms.from(size);
    channel.output = makeReals(2 + size * (1 + ctz(levels)));
    channel.basis = Basis.make(size);
    return channel;
  }

  /** Once H is in place. `step` is the distance between amplitudes, `ridge` is μ, and `noise` is of one real part. */
  factor(detector: Detector, step: f64, ridge: f64, noise: f64): Fault {
    const n = this.size;
    const largest = largestMagnitude(this.input, 2 * this.rows * this.streams);
    if (!(largest < Infinity)) return Fault.BadEntry;
    this.detector = detector;
    this.scale = largest > 0 ? balancingPower(largest) : 1;
    this.fillColumns(step);

    const gram = this.gram();
    const given = min(ridge * this.scale * this.scale, GREATEST_RIDGE);
    const least = detector === Detector.ZeroForcing ? 0 : LEAST_RIDGE;
    let trace: f64 = 0;
    let ridges: f64 = 0;
    for (let j = 0; j < n; j++) {
      const norm = gram[j][j];
      const floor = least * (norm > f64.MIN_NORMAL_VALUE / LEAST_RIDGE ? norm : LEAST_RIDGE);
      const added = max(detector <= Detector.KBest ? min(given, GREATEST_SEARCH_RIDGE * norm) : given, floor);
      this.norms[j] = norm;
      this.ridge[j] = added;
      gram[j][j] = norm + added;
      trace += norm + added;
      ridges += added;
    }
    this.trace = trace;
    const noiseNorm = noise * this.scale * this.scale * (n + NOISE_REACH * sqrt<f64>(2 * n));
    this.likelyNorm = noise > 0 ? noiseNorm + ridges * this.half * this.half : Infinity;

    // Minimum pivoting is the sorted QR of Wübben et al. (2001): the strongest streams are decided first.
    const basis = this.basis;
    if (factorSymmetric(basis, gram, 1, true) !== Fault.None) return Fault.Singular;
    for (let k = 0; k < n; k++) if (basis.d[k] < DEPENDENT_PIVOT * this.norms[basis.label(k)]) return Fault.Singular;
    if (detector === Detector.LrSic) reduceUnbounded(basis, n, DELTA);
    return Fault.None;
  }

  /** Once y is in place. False if it is not finite, or too large beside the channel. */
  receive(): bool {
    const height = 2 * this.rows;
    const y = this.y;
    for (let i = 0; i < height; i++) y[i] *= this.scale;
    dots(this.matched, y, this.columns, this.size, 0, height);
    // A norm is a sum of products no larger than (‖y‖ + Σ‖aⱼ‖·half)², each rounded in forming, factoring and searching.
    const magnitude = (this.size + 1) * (dot(y, y, height) + this.half * this.half * this.trace);
    this.slack = (height + 3 * this.size + 4) * EPSILON * magnitude;
    return magnitude < Infinity;
  }

  /** D⁻¹U⁻ᵀAᵀy, by position: each level's center, before the levels above have moved it. */
  centers(): Reals {
    const basis = this.basis;
    const centers = makeReals(this.size);
    for (let k = 0; k < this.size; k++) {
      const column = basis.columns[k];
      const known = inline.always(dot(column, centers, k));
      centers[k] = this.matched[basis.label(k)] - known;
    }
    for (let k = 0; k < this.size; k++) centers[k] /= basis.d[k];
    return centers;
  }

  /** ‖y − A·u‖² at `point`, in the user's units. */
  evaluate(): f64 {
    const height = 2 * this.rows;
    const left = makeReals(height);
    copy(left, this.y, height);
    for (let j = 0; j < this.size; j++) {
      const negated = -this.point[j];
      const column = this.columns[j];
      inline.always(addScaled(left, negated, column, height));
    }
    return dot(left, left, height) / this.scale / this.scale;
  }

  private fillColumns(step: f64): void {
    const rows = this.rows;
    const streams = this.streams;
    const both = this.axes === Axes.Both;
    const tilt: f64 = this.axes === Axes.Diagonal ? 1 : 0;
    const scale = this.scale;
    const imaginary = this.input.from(rows * streams);
    for (let stream = 0; stream < streams; stream++) {
      const first = this.columns[both ? 2 * stream : stream];
      const second = both ? this.columns[2 * stream + 1] : first;
      for (let i = 0; i < rows; i++) {
        const re = this.input[i * streams + stream] * scale * step;
        const im = imaginary[i * streams + stream] * scale * step;
        // With one axis there is no second column, and these two are overwritten.
        second[i] = -im;
        second[rows + i] = re;
        first[i] = re - tilt * im;
        first[rows + i] = im + tilt * re;
      }
    }
  }

  /** AᵀA. The second column of a stream is j times the first, so its products follow from the first's. */
  private gram(): Vectors {
    const n = this.size;
    const both = this.axes === Axes.Both;
    const gram = makeVectors(n, n);
    for (let i = 0; i < n; i += both ? 2 : 1) {
      const row = gram[i];
      dots(row, this.columns[i], this.columns, n, 0, 2 * this.rows);
      for (let j = 0; j < n && both; j += 2) {
        gram[i + 1][j] = -row[j + 1];
        gram[i + 1][j + 1] = row[j];
      }
    }
    return gram;
  }
}
