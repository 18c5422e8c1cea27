// The matrix products that turn a transform and its factors into what `reduce` reports.

import { dot, transpose } from '../arrays.js';
import { Form } from '../engine/kernel.generated.js';
import { entryOf } from '../problem/grid.js';
import type { Statement } from '../problem/statement.js';
import type { Outcome } from './outcome.js';

type Rows = readonly (readonly number[])[];

/** Each entry is the unrounded sum of its two parts, which gives twice the digits of a double. */
interface LongRows {
  readonly high: Rows;
  readonly low: Rows | undefined;
}

/** The input with its largest entry near 1, so that no product overflows. */
export interface ScaledInput {
  readonly isBasis: boolean;
  /** The columns of a basis, or the mean of the two halves of a symmetric matrix, over `unit`. */
  readonly vectors: Rows;
  /** A power of two. */
  readonly unit: number;
}

/** 2²⁷ + 1: Veltkamp's constant, which splits a double into halves whose products are exact. */
const SPLITTER = 134217729;

/** An input whose largest entry is within 2 to this power of 1 is safe as it is, and keeps its tiniest entries. */
const SAFE_EXPONENT = 200;

function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

export function scaledInput({ form, matrix, size }: Statement): ScaledInput {
  const isBasis = form === Form.Design;
  const columns = zeros(size).map((_, j) => zeros(matrix.rows).map((_, i) => entryOf(matrix, i, j)));
  let largest = 0;
  for (const column of columns) for (const entry of column) largest = Math.max(largest, Math.abs(entry));
  const exponent = Math.round(Math.log2(largest));
  const unit = 2 ** (exponent - Math.max(-SAFE_EXPONENT, Math.min(exponent, SAFE_EXPONENT)));
  const vectors = columns.map((column, j) =>
    column.map((entry, i) => (isBasis ? entry / unit : (entry / unit + columns[i][j] / unit) / 2)),
  );
  return { isBasis, vectors, unit };
}

/** (high, low) += factor · source, keeping the rounding error of every product and sum (Ogita, Rump and Oishi 2005). */
function addAccurately(high: number[], low: number[], factor: number, source: readonly number[]): void {
  const factorHead = SPLITTER * factor - (SPLITTER * factor - factor);
  const factorTail = factor - factorHead;
  for (let i = 0; i < source.length; i++) {
    const entry = source[i];
    const head = SPLITTER * entry - (SPLITTER * entry - entry);
    const tail = entry - head;
    const product = factor * entry;
    const productError = factorHead * head - product + factorHead * tail + factorTail * head + factorTail * tail;
    const sum = high[i] + product;
    const taken = sum - high[i];
    low[i] += high[i] - (sum - taken) + (product - taken) + productError;
    high[i] = sum;
  }
}

/** target += factor · source */
function addScaled(target: number[], factor: number, source: readonly number[]): void {
  if (factor !== 0) for (let i = 0; i < source.length; i++) target[i] += factor * source[i];
}

/** For each list of coefficients, that combination of the rows. */
function combineAccurately(lists: Rows, rows: LongRows): { high: number[][]; low: number[][] } {
  const high = lists.map(() => zeros(rows.high[0].length));
  const low = lists.map(() => zeros(rows.high[0].length));
  lists.forEach((coefficients, j) => {
    coefficients.forEach((coefficient, i) => {
      if (coefficient !== 0) addAccurately(high[j], low[j], coefficient, rows.high[i]);
      if (rows.low) addScaled(low[j], coefficient, rows.low[i]);
    });
  });
  return { high, low };
}

/** B·T or Tᵀ·M·T, given the columns of T. Reduction is cancellation, so plain doubles would lose the answer. */
export function transformInput({ isBasis, vectors, unit }: ScaledInput, columns: Rows): number[][] {
  const once = combineAccurately(columns, { high: vectors, low: undefined });
  const rows = { high: transpose(once.high), low: transpose(once.low) };
  const { high, low } = isBasis ? rows : combineAccurately(columns, rows);
  const entry = (i: number, j: number): number => (high[i][j] + low[i][j]) * unit + 0;
  return high.map((row, i) => row.map((_, j) => (isBasis || i <= j ? entry(i, j) : entry(j, i))));
}

/** ‖G − T⁻ᵀUᵀDUT⁻¹‖ / ‖G‖ in the Frobenius norm, for the given Gram or covariance matrix G (Al Borno 2011, 4.5.1). */
export function backwardError({ isBasis, vectors, unit }: ScaledInput, { columns, d, scale, duals }: Outcome): number {
  const size = d.length;
  const lengthUnit = scale * (isBasis ? unit : Math.sqrt(unit));
  const rows = d.map((entry, i) => {
    const row = zeros(size);
    for (let j = i; j < size; j++) addScaled(row, columns[j][i], duals[j]);
    const length = Math.sqrt(entry) / lengthUnit;
    return row.map((value) => value * length);
  });
  const rebuilt = transpose(rows);
  let errors = 0;
  let entries = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const given = isBasis ? dot(vectors[i], vectors[j]) : vectors[i][j];
      const copies = i === j ? 1 : 2;
      errors += copies * (given - dot(rebuilt[i], rebuilt[j])) ** 2;
      entries += copies * given ** 2;
    }
  }
  return Math.sqrt(errors / entries);
}
