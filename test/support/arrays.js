// Plain arithmetic for the checks, which owes nothing to the library's.

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const dot = (a, b) => sum(a.map((entry, i) => entry * b[i]));

/** A matrix times a vector. */
export const times = (rows, x) => rows.map((row) => dot(row, x));

export const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
