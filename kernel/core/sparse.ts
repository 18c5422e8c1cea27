import { allocate } from './arena';
import { Reals, Vectors, viewVectors } from './arrays';
import { Lanes } from './vector';

/** The products take this many entries of a row at a time. */
const WIDTH = 8;

/** Zeros, with room for the loops that take two rows, or `WIDTH` entries, at a time. */
export function makePaddedSquare(size: i32): Vectors {
  const stride = (size + WIDTH) & -WIDTH;
  const bytes = (<usize>(size + 1) * stride) << 3;
  const data = allocate(bytes);
  memory.fill(data, 0, bytes);
  return viewVectors(changetype<Reals>(data), size + 1, stride);
}

/** A matrix with no empty row, as the list of its nonzero entries, row after row. This is the first of them. */
@unmanaged
export class Sparse {
  value: f64;
  column: i32;
  endsRow: i32;

  @inline private at(index: i32): Sparse {
    return changetype<Sparse>(changetype<usize>(this) + <usize>index * offsetof<Sparse>());
  }

  /** Needs room for one entry more than it writes. Returns the address after the last. */
  write(rows: Vectors, size: i32): usize {
    let entry = this.at(0);
    for (let i = 0; i < size; i++) {
      const row = rows[i];
      for (let j = 0; j < size; j++) {
        entry.value = row[j];
        entry.column = j;
        entry.endsRow = 0;
        entry = entry.at(i32(row[j] !== 0));
      }
      entry.at(-1).endsRow = 1;
    }
    return changetype<usize>(entry);
  }

  /** product ← this · matrix, both from `makePaddedSquare`. */
  multiply(product: Vectors, matrix: Vectors, size: i32): void {
    let first = this.at(0);
    for (let i = 0; i < size; i++) {
      let entry = first;
      for (let j = 0; j < size; j += WIDTH) {
        let a = f64x2.splat(0);
        let b = a;
        let c = a;
        let d = a;
        entry = first;
        do {
          const value = v128.load64_splat(changetype<usize>(entry));
          const from = matrix[entry.column].from(j).address;
          a = Lanes.addProduct(a, value, v128.load(from));
          b = Lanes.addProduct(b, value, v128.load(from, 16));
          c = Lanes.addProduct(c, value, v128.load(from, 32));
          d = Lanes.addProduct(d, value, v128.load(from, 48));
          entry = entry.at(1);
        } while (!entry.at(-1).endsRow);
        const to = product[i].from(j).address;
        v128.store(to, a);
        v128.store(to, b, 16);
        v128.store(to, c, 32);
        v128.store(to, d, 48);
      }
      first = entry;
    }
  }
}
