import { create } from '../core/arena';
import { makeReals, Reals } from '../core/arrays';
import { copy } from '../core/vector';
import { Tree } from './tree';

/** Most searches keep no more points than this at once. */
const FIRST_CAPACITY = 16;

/**
 * The best points so far, and the radius that they allow.
 *
 * Rounding cannot say which of two nearly equal norms is the less, so the radius lies a `slack` beyond the last point
 * wanted, and every contender inside it is kept. If there are any, exact arithmetic decides between them.
 */
@unmanaged
export class Candidates {
  /** Entries in a point. */
  size: i32;
  wanted: i32;
  /** The most points that may be kept, contenders included. */
  room: i32;
  radius: f64;
  /** The error model: see `slack`. */
  relativeError: f64;
  targetError: f64;
  /** If positive, all exact norms differ by multiples of this, so that ties need no contenders. */
  quantum: f64;
  count: i32;
  /** Each record is a norm, then a point. */
  private records: Reals;
  private capacity: i32;
  /** A max-heap of the `wanted` least norms. */
  private heap: Reals;
  private heapCount: i32;

  /** Allocates as it grows, so nothing made after it may be released while it is in use. */
  static make(size: i32, wanted: i32, room: i32, radius: f64): Candidates {
    const candidates = create<Candidates>();
    candidates.size = size;
    candidates.wanted = wanted;
    candidates.room = room;
    candidates.relativeError = 0;
    candidates.targetError = 0;
    candidates.quantum = 0;
    candidates.capacity = FIRST_CAPACITY;
    candidates.records = makeReals(FIRST_CAPACITY * (size + 1));
    candidates.heap = makeReals(FIRST_CAPACITY);
    candidates.clear(radius);
    return candidates;
  }

  clear(radius: f64): void {
    this.radius = radius;
    this.count = 0;
    this.heapCount = 0;
  }

  /** Every point that is kept lies within this. With a quantum, the radius falls short of the last one. */
  get reach(): f64 {
    return this.heapCount === this.wanted ? max(this.radius, this.heap[0]) : this.radius;
  }

  @inline norm(index: i32): f64 {
    return this.record(index)[0];
  }

  /** By depth in the tree. */
  @inline point(index: i32): Reals {
    return this.record(index).from(1);
  }

  /** Two computed norms near `norm` that differ by more than this are in their true order. */
  slack(norm: f64): f64 {
    if (this.targetError === 0) return this.relativeError * norm;
    return this.relativeError * norm + this.targetError * (4 * sqrt(norm) + this.targetError);
  }

  /** Whether the point at which `tree` stands is among those kept. */
  holds(tree: Tree): bool {
    for (let i = 0; i < this.count; i++) {
      const point = this.point(i);
      let depth = 0;
      while (depth < this.size && point[depth] === tree.level(depth).value) depth++;
      if (depth === this.size) return true;
    }
    return false;
  }

  /** Takes the point at which `tree` stands, and tightens the tree's radius. False if there is no room for it. */
  offer(tree: Tree, norm: f64): bool {
    const point = this.add(norm);
    if (!point) return false;
    for (let depth = 0; depth < this.size; depth++) point[depth] = tree.level(depth).value;
    if (this.heapCount === this.wanted) tree.setRadius(this.radius);
    return true;
  }

  /** Counts a point of this norm, tightens the radius, and returns the place to write it; or null if there is no room. */
  add(norm: f64): Reals | null {
    if (this.count === this.capacity && !this.makeRoom()) return null;
    const record = this.record(this.count++);
    record[0] = norm;
    this.rank(norm);
    if (this.heapCount === this.wanted) {
      const last = this.heap[0];
      const slack = this.slack(last);
      this.radius = min(this.radius, this.quantum > 4 * slack ? last - this.quantum / 2 : last + slack);
    }
    return record.from(1);
  }

  /** Drops the points that have fallen behind, and puts the rest in order, best first. */
  sort(): void {
    this.dropStale();
    // Shell sort, with Knuth's gaps: a plain insertion sort for the usual handful.
    let gap = 1;
    while (gap < this.count / 3) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (let i = gap; i < this.count; i++) {
        for (let j = i; j >= gap && this.norm(j - gap) > this.norm(j); j -= gap) this.exchange(j - gap, j);
      }
    }
  }

  @inline private record(index: i32): Reals {
    return this.records.from(index * (this.size + 1));
  }

  private exchange(i: i32, j: i32): void {
    const stride = this.size + 1;
    for (let k = 0; k < stride; k++) this.records.exchange(i * stride + k, j * stride + k);
  }

  private dropStale(): void {
    const limit = this.reach;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      if (this.norm(i) > limit) continue;
      if (kept !== i) copy(this.record(kept), this.record(i), this.size + 1);
      kept++;
    }
    this.count = kept;
  }

  private makeRoom(): bool {
    this.dropStale();
    if (this.count >= this.room) return false;
    if (2 * this.count <= this.capacity) return true;
    this.capacity = min(2 * this.capacity, this.room + this.room / 2 + FIRST_CAPACITY);
    const records = makeReals(this.capacity * (this.size + 1));
    const heap = makeReals(this.capacity);
    copy(records, this.records, this.count * (this.size + 1));
    copy(heap, this.heap, this.heapCount);
    this.records = records;
    this.heap = heap;
    return true;
  }

  /** Enters a norm in the heap, in place of the greatest once the heap is full. */
  private rank(norm: f64): void {
    const heap = this.heap;
    let at = 0;
    if (this.heapCount < this.wanted) {
      for (at = this.heapCount++; at > 0 && heap[(at - 1) >> 1] < norm; at = (at - 1) >> 1) {
        heap[at] = heap[(at - 1) >> 1];
      }
    } else {
      if (norm >= heap[0]) return;
      for (let child = 1; child < this.heapCount; child = 2 * at + 1) {
        if (child + 1 < this.heapCount && heap[child + 1] > heap[child]) child++;
        if (heap[child] <= norm) break;
        heap[at] = heap[child];
        at = child;
      }
    }
    heap[at] = norm;
  }
}
