// What the commands that read records have in common.
import { IntlsqError } from '../../errors.js';
import { kebabCase } from '../../format.js';
import type { ReadOptions, RecordKind } from '../../io/types.js';
import type { Command } from '../commands.js';
import { type Flag, type FlagGroup, JSON_FLAG, THREADS_FLAG, valuesOf } from '../flags.js';
import { Input } from './input.js';
import type { Operation } from './operation.js';
import { BatchRun, type Request } from './run.js';

export interface BatchCommand extends Command {
  readonly operation: Operation;
}

interface Definition<Kind extends RecordKind, Options, Result> extends Pick<Command, 'description' | 'examples'> {
  readonly name: string;
  readonly operation: Operation<Kind, Options, Result>;
  /** Flags that give a field of the record. */
  readonly parts: readonly Flag[];
  /** Flags that give an option of the operation. */
  readonly options: readonly FlagGroup[];
  /** What a matrix with no name is. Default `basis`. */
  readonly bareMatrix?: ReadOptions['bareMatrix'];
  /** Whether these options give results that are for programs only. */
  impliesJson?(options: Options): boolean;
}

const OUTPUT_FLAGS: readonly Flag[] = [
  JSON_FLAG,
  { name: 'details', help: 'show each result of a batch in full' },
  { name: 'output', short: 'o', value: 'FILE', help: 'write the results to a .json, .jsonl, .csv, .npz or .mat file' },
  THREADS_FLAG,
];

/** The library names its options in camel case, but the user typed flags. */
export function checkAsFlags<Checked>(check: () => Checked, flags: readonly Flag[]): Checked {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof IntlsqError)) throw error;
    const asFlag = (word: string): string => (flags.some(({ name }) => name === word) ? `--${kebabCase(word)}` : word);
    throw new IntlsqError(error.code, error.message.replace(/^\w+|\b[a-z]+[A-Z]\w*/g, asFlag));
  }
}

export function batchCommand<Kind extends RecordKind, Options extends object, Result extends object>(
  definition: Definition<Kind, Options, Result>,
): BatchCommand {
  const { name, description, examples, parts, bareMatrix } = definition;
  const operation: Operation = definition.operation;
  const optionFlags = definition.options.flatMap(({ flags }) => flags);
  return {
    operands: '[FILE...]',
    description: `${description}\nA FILE may be JSON, JSON Lines, .mat, .npz, .npy, .xlsx, CSV or text, gzipped or not. FILE:NAME picks one variable. With no FILE, or with -, standard input is read.`,
    examples,
    operation,
    flags: [
      { title: 'Parts, in place of a FILE or on top of it', flags: parts },
      ...definition.options,
      { title: 'Output', flags: OUTPUT_FLAGS },
    ],
    run(operands, values, terminal) {
      const options = valuesOf(optionFlags, values);
      checkAsFlags(() => operation.check(options), optionFlags);
      const input = new Input(operands, { kind: operation.kind, parts: valuesOf(parts, values), bareMatrix });
      const json = definition.impliesJson?.(options as Options);
      const request: Request = { command: name, operation, options, input, json, ...valuesOf(OUTPUT_FLAGS, values) };
      return new BatchRun(request, terminal).run();
    },
  };
}
