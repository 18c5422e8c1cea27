// The numbers in MathWorks' "MAT-File Format", Level 5.

export const HEADER_BYTES = 128;

/** Types of data element. */
export const ELEMENT = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
} as const;

/** Classes of array. Those from `double` to `uint64` are numeric. */
export const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 } as const;

export const COMPLEX_FLAG = 0x800;

/** Elements start at multiples of 8 bytes. */
export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}
