// What MATLAB's and Octave's formats have in common.
import { badFile } from '../messages.js';
import { type NumericArray, numericArray, sizeOf, type Value, type Variable } from '../values.js';

export function matlabArray(shape: number[], re: Float64Array, im?: Float64Array): NumericArray {
  const size = sizeOf(shape);
  if (re.length !== size || (im && im.length !== size)) {
    const found = re.length === size ? im?.length : re.length;
    throw badFile(`it is cut short or damaged: ${shape.join(' × ')} needs ${size} numbers, and it has ${found}`);
  }
  return { ...numericArray(shape, 'column-major', re), im, epochAxis: 'last' };
}

/** The values in cells, as one value an epoch. */
export function listValue(cells: Variable[][]): Value {
  const nested: Value = { type: 'unreadable', code: 'BAD_FILE', message: 'a structure inside a cell' };
  return { type: 'list', items: cells.map((cell) => (cell.length === 1 && !cell[0].name ? cell[0].value : nested)) };
}

export function within(parent: string, variables: Variable[]): Variable[] {
  return variables.map(({ name, value }) => ({ name: [parent, name].filter(Boolean).join('.'), value }));
}
