// Decides which variable of a file fills which field, and asks when that is not clear.
import type { IntlsqError } from '../../errors.js';
import { badFile, quote } from '../messages.js';
import type { PartName, RecordKind } from '../types.js';
import { describeVariables, orUnreadable, sizeOf, type Value, type Variable } from '../values.js';
import { complexOf, toArray } from './arrays.js';
import { splitColumns } from './columns.js';
import { candidatesFor, FIELDS, FIELDS_OF, flagOf, MATCH, matchOf, REAL_FIELDS } from './names.js';

export type Chosen = Partial<Record<PartName, Variable>>;

/** What is to be read. It can be sent to a worker. */
export interface Request {
  kind: RecordKind;
  parts: Chosen;
  bareMatrix: 'basis' | 'gram' | 'covariance';
}

function ambiguity(field: PartName, rivals: Variable[]): IntlsqError {
  const how = `${flagOf(field)} FILE:NAME`;
  return badFile(`more than one thing could be the ${field}: ${describeVariables(rivals)}; choose with ${how}`);
}

function isVector(value: Value): boolean {
  if (value.type === 'array') return value.shape.filter((length) => length > 1).length <= 1;
  if (value.type === 'table') return value.rows.length === 1 || value.rows.every((row) => row.length === 1);
  return value.type === 'json' && Array.isArray(value.json) && !Array.isArray(value.json[0]);
}

/** `null` and `[]` are how programs say that a field is not set. */
function isSet({ value }: Variable): boolean {
  if (value.type === 'array') return sizeOf(value.shape) > 0;
  if (value.type === 'table') return value.rows.length > 0;
  return value.type !== 'json' || (value.json !== null && value.json !== '');
}

function holdsNumbers({ value }: Variable): boolean {
  return value.type === 'json' ? Array.isArray(value.json) : value.type !== 'text';
}

/** Adds `H` for a pair such as `H_re` and `H_im`. */
function withComplexPairs(variables: Variable[]): Variable[] {
  const byName = new Map(variables.map((variable) => [variable.name.toLowerCase(), variable]));
  const pairs = variables.flatMap(({ name, value }) => {
    const [, stem, separator, suffix] = /^(.{1,40}?)([\s_.]?)(real|re|r)$/i.exec(name) ?? [];
    const partner = stem && byName.get((stem + separator + 'imag'.slice(0, suffix.length)).toLowerCase());
    if (!partner) return [];
    return [{ name: stem, value: orUnreadable(() => complexOf(toArray(value), toArray(partner.value))) }];
  });
  return [...variables, ...pairs];
}

function columnsIn(variables: Variable[]): Variable[] {
  return variables.flatMap(({ value }) => (value.type === 'table' && value.header ? splitColumns(value) : []));
}

/** The variable or column of this name. Letter case matters only between rivals. */
export function chooseByName(name: string, variables: Variable[]): Variable {
  const all = withComplexPairs([...variables, ...columnsIn(variables)]);
  const exact = all.filter((variable) => variable.name === name);
  const found = exact.length ? exact : all.filter((variable) => variable.name.toLowerCase() === name.toLowerCase());
  if (found.length === 1) return found[0];
  const count = found.length ? 'more than one thing' : 'nothing';
  throw badFile(`${count} is named ${quote(name)}; found ${describeVariables(variables)}`);
}

/** A headed table is one matrix, whatever its columns are called, unless it plainly holds the field among others. */
function columnsFor(field: PartName, variable: Variable): Variable {
  const { value } = variable;
  if (value.type !== 'table' || !value.header || isVector(value)) return variable;
  const { form } = FIELDS[field];
  if (form === 'symmetric' && value.header.length === value.rows.length) return variable;
  const [columns, rival] = candidatesFor(field, withComplexPairs(splitColumns(value)));
  return columns && !rival && !(form === 'matrix' && isVector(columns.value)) ? columns : variable;
}

/** The variable for one field, from a file that was given for that field. */
export function choosePart(field: PartName, all: Variable[]): Variable {
  const variables = withComplexPairs(all.filter(isSet));
  const wantsMatrix = ['matrix', 'symmetric'].includes(FIELDS[field].form);
  const numeric = variables.filter(holdsNumbers);
  const named = candidatesFor(field, variables);
  const fitting = numeric.filter(({ value }) => isVector(value) !== wantsMatrix);
  const found = [named, fitting, numeric].find((group) => group.length > 0) ?? [];
  if (found.length === 0) throw badFile(`found nothing that could be the ${field}: ${describeVariables(all)}`);
  if (found.length > 1) throw ambiguity(field, found);
  return columnsFor(field, found[0]);
}

/** Fills each field that is still empty with the variable that has its name. */
function fill(chosen: Chosen, fields: PartName[], variables: Variable[]): Chosen {
  const filled = { ...chosen };
  for (const field of fields.filter((field) => !chosen[field])) {
    const found = candidatesFor(field, variables);
    if (found.length > 1) throw ambiguity(field, found);
    if (found.length === 1) filled[field] = found[0];
  }
  return filled;
}

/** Whether the names are those of `design` and `observations`, rather than of `float` and its matrix. */
function isDesignForm(variables: Variable[], parts: Chosen): boolean {
  if (parts.design || parts.observations) return true;
  if (parts.float) return false;
  const best = (field: PartName) => variables.reduce((most, { name }) => Math.max(most, matchOf(name, field)), 0);
  const [float, design] = [best('float'), best('design')];
  // With no observations, a vector `A` is the float in capitals.
  const isFloat = candidatesFor('float', variables).some(({ value }) => isVector(value));
  if (!best('observations') || !design) return design > float && !isFloat;
  if (float < MATCH.alias || !(parts.covariance || parts.weight || best('covariance') || best('weight'))) return true;
  if (float !== design) return design > float;
  const advice = 'choose with --float FILE:NAME or --design FILE:NAME';
  throw badFile(`there is both a float vector and a design: ${describeVariables(variables)}; ${advice}`);
}

/** fplll's closest-vector input: a basis, then the target. */
function withFplllNames(variables: Variable[]): Variable[] {
  const [basis, target] = variables;
  if (basis?.value.type !== 'array' || !basis.value.fplll || variables.length > 2) return variables;
  return [{ ...basis, name: 'basis' }, ...(target ? [{ ...target, name: target.name || 'target' }] : [])];
}

function chooseProblem(variables: Variable[], { parts }: Request): Chosen {
  const design = isDesignForm(variables, parts);
  const own = (field: PartName) => variables.some(({ name }) => matchOf(name, field) === MATCH.own);
  const metrics: PartName[] = ['covariance', 'weight'];
  const fields: PartName[] = ['realDesign', 'lower', 'upper', 'radius'];
  fields.push(...(design ? (['design', 'observations'] as const) : (['float'] as const)));
  // Either metric from outside replaces the file's, and a full name outranks a mere letter.
  if (!parts.covariance && !parts.weight) fields.push(...(metrics.some(own) ? metrics.filter(own) : metrics));
  const chosen = fill(parts, fields, variables);
  // A stray `b` is an unrelated variable, unless the rest of the real-valued solution is there too.
  const hasReal = REAL_FIELDS.every((field) => parts[field] || candidatesFor(field, variables).length > 0);
  return !design && hasReal ? fill(chosen, REAL_FIELDS, variables) : chosen;
}

function chooseLattice(variables: Variable[], { parts, bareMatrix }: Request): Chosen {
  if (Object.keys(parts).length > 0) return parts;
  const has = (field: PartName) => candidatesFor(field, variables).length > 0;
  if (has('observations') && has('design') && (has('covariance') || has('weight') || has('realDesign'))) {
    const found = describeVariables(variables);
    throw badFile(
      `weights or real unknowns change a design's lattice: ${found}; choose a matrix with ${flagOf(bareMatrix)} FILE:NAME`,
    );
  }
  // The float vector `a` must not pass for the basis `A`.
  const rest = variables.filter(
    ({ name, value }) => !(matchOf(name, 'float') > MATCH.otherCase || (name === 'A' && isVector(value))),
  );
  const own = FIELDS_OF.lattice.filter((field) => rest.some(({ name }) => matchOf(name, field) === MATCH.own));
  const chosen = fill({}, own.length ? own : FIELDS_OF.lattice, rest);
  const found = Object.values(chosen);
  if (found.length > 1) throw ambiguity(bareMatrix, found);
  if (found.length === 1) return chosen;
  const numeric = variables.filter(holdsNumbers);
  const matrices = numeric.length > 1 ? numeric.filter(({ value }) => !isVector(value)) : numeric;
  // An unknown key of JSON may be a misspelling, which the lattice's own check refuses.
  const bare = matrices.length === 1 && (matrices[0].value.type !== 'json' || !matrices[0].name);
  return bare ? { [bareMatrix]: matrices[0] } : {};
}

const CHOOSERS: Record<RecordKind, (variables: Variable[], request: Request) => Chosen> = {
  problem: chooseProblem,
  lattice: chooseLattice,
  detection: (variables, { parts }) => fill(parts, FIELDS_OF.detection, variables),
};

/** Each entry lists fields of which one is needed, and which the record lacks. */
function missingFields(kind: RecordKind, chosen: Chosen): PartName[][] {
  const needed: PartName[][] = [];
  if (kind === 'lattice') needed.push(FIELDS_OF.lattice);
  else if (kind === 'detection') needed.push(['channel'], ['received']);
  else if (chosen.design || chosen.observations) needed.push(['design'], ['observations']);
  else needed.push(['float'], ['covariance', 'weight']);
  if (REAL_FIELDS.some((field) => chosen[field])) needed.push(...REAL_FIELDS.map((field) => [field]));
  return needed.filter((fields) => !fields.some((field) => chosen[field]));
}

/** The fields of a record. A JSON object (`lenient`) that lacks one goes on to the solver, which knows misspellings. */
export function chooseFields(all: Variable[], request: Request, lenient = false): Chosen {
  const choose = (variables: Variable[]) => CHOOSERS[request.kind](withComplexPairs(variables), request);
  const variables = withFplllNames(all.filter(isSet));
  let chosen = choose(variables);
  if (missingFields(request.kind, chosen).length > 0) {
    const whole = variables.filter(({ value }) => value.type !== 'table' || !value.header);
    if (whole.length < variables.length) {
      const split = choose([...whole, ...columnsIn(variables)]);
      if (missingFields(request.kind, split).length === 0) chosen = split;
    }
  } else if (request.kind === 'lattice' && !Object.keys(request.parts).length && variables.length === 1) {
    const [{ value }] = variables;
    const split = value.type === 'table' && value.header?.length !== value.rows.length ? columnsIn(variables) : [];
    const targets = (['float', 'observations'] as const).flatMap((field) => candidatesFor(field, split));
    const matrix = targets.some((target) => isVector(target.value)) ? choose(split) : {};
    if (Object.values(matrix).some((found) => !isVector(found.value))) chosen = matrix;
  }
  const missing = missingFields(request.kind, chosen);
  if (missing.length === 0 || (lenient && Object.keys(chosen).length > 0)) return chosen;
  // A lone sheet or variable that cannot be read is the cause, whatever its name.
  if (all.length === 1 && all[0].value.type === 'unreadable') toArray(all[0].value);
  const wanted = missing.map((fields) => `no ${fields.join(' or ')}`).join(' and ');
  const advised = request.kind === 'lattice' ? [request.bareMatrix] : missing.map(([field]) => field);
  const names = advised.map((field) => `"${field}" or "${FIELDS[field].aliases[0]}"`).join(', and ');
  const flags = advised.map((field) => `${flagOf(field)} FILE[:NAME]`).join(' ');
  const found = all.length ? `${describeVariables(all)}, but` : Object.keys(chosen).length ? '' : 'no numbers, so';
  throw badFile(`found ${found && `${found} `}${wanted}; use the name ${names}, or give ${flags}`);
}
