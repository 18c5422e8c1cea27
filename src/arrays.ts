// Small sums and shapes on plain arrays. Whatever must be fast is in the kernel.

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Over the length of `a`. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function transpose<Entry>(rows: readonly (readonly Entry[])[]): Entry[][] {
  return rows[0].map((_, j) => rows.map((row) => row[j]));
}

export function identity(size: number): number[][] {
  const zeros = new Array<number>(size).fill(0);
  return zeros.map((_, i) => {
    const row = zeros.slice();
    row[i] = 1;
    return row;
  });
}
