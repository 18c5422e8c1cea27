import type { DesignProblem } from 'intlsq';
import { Matrix, solve } from 'ml-matrix';

/** `columns`, times the weight of the observations. A vector stands for a diagonal. */
function weigh({ weight, covariance }: DesignProblem, columns: Matrix): Matrix {
  const given = (weight ?? covariance) as number[] | number[][] | undefined;
  if (given === undefined) return columns;
  if (typeof given[0] === 'number') {
    const diagonal = given as number[];
    return weight ? columns.clone().mulColumnVector(diagonal) : columns.clone().divColumnVector(diagonal);
  }
  const matrix = new Matrix(given as number[][]);
  return weight ? matrix.mmul(columns) : solve(matrix, columns);
}

/** A design as a weight matrix and its float point, with the real unknowns eliminated. Good enough to draw. */
export function normalEquations(problem: DesignProblem): { gram: number[][]; float: number[] } {
  const design = problem.design as number[][];
  const real = problem.realDesign as number[][] | undefined;
  const size = design[0].length;
  const all = new Matrix(design.map((row, i) => [...row, problem.observations[i], ...(real?.[i] ?? [])]));
  const products = all.transpose().mmul(weigh(problem, all));
  const kept = products.subMatrix(0, size, 0, size);
  if (real) {
    const last = products.rows - 1;
    const cross = products.subMatrix(size + 1, last, 0, size);
    kept.sub(cross.transpose().mmul(solve(products.subMatrix(size + 1, last, size + 1, last), cross)));
  }
  const gram = kept.subMatrix(0, size - 1, 0, size - 1);
  return { gram: gram.to2DArray(), float: solve(gram, kept.subMatrix(0, size - 1, size, size)).to1DArray() };
}
