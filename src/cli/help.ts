import { kebabCase } from '../format.js';
import { COMMANDS, type Command } from './commands.js';
import { type Flag, HELP_FLAG } from './flags.js';
import { wrap } from './text.js';

const WIDTH = 100;

function listing(entries: readonly (readonly [string, string])[], column: number): string {
  const indent = ' '.repeat(column + 4);
  return entries.map(([term, text]) => wrap(text.split(' '), `  ${term.padEnd(column)}  `, indent, WIDTH)).join('\n');
}

function flagEntry({ name, short, value, negated, choices, help }: Flag): [string, string] {
  const term = `${short ? `-${short}, ` : ''}--${negated ? 'no-' : ''}${kebabCase(name)}${value ? ` ${value}` : ''}`;
  return [term, choices ? `${help}; one of ${choices.join(', ')}` : help];
}

function examplesSection(examples: Command['examples']): string {
  return `Examples:\n${examples.map(([purpose, line]) => `  # ${purpose}\n  intlsq ${line}`).join('\n\n')}`;
}

export function commandHelp(name: string, { operands, description, flags, examples }: Command): string {
  const groups = flags.map(({ title, flags: own }, index) => ({
    title,
    entries: (index === flags.length - 1 ? [...own, HELP_FLAG] : own).map(flagEntry),
  }));
  const column = Math.max(...groups.flatMap(({ entries }) => entries.map(([term]) => term.length)));
  const sections = [
    `Usage: intlsq ${name} [options] ${operands}`,
    ...description.split('\n').map((paragraph) => wrap(paragraph.split(' '), '', '', WIDTH)),
    ...groups.map(({ title, entries }) => `${title}:\n${listing(entries, column)}`),
    examplesSection(examples),
  ];
  return `${sections.join('\n\n')}\n`;
}

export function mainHelp(examplesFolder: string): string {
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary] as const);
  const options = [flagEntry(HELP_FLAG), ['-V, --version', 'show the version'] as const];
  const column = Math.max(...[...commands, ...options].map(([term]) => term.length));
  const sections = [
    'Usage: intlsq COMMAND [options] [FILE...]',
    'Exact integer least squares: GNSS ambiguity resolution, MIMO detection and lattice reduction.',
    `Commands:\n${listing(commands, column)}`,
    `Options:\n${listing(options, column)}`,
    examplesSection([
      ['Solve the problems in a file', 'solve examples/al-borno.jsonl'],
      ['See the options of a command', 'solve --help'],
    ]),
    `The example files are in ${examplesFolder}`,
    'Exit status: 0 done, 2 bad input or usage, 3 a budget ended a search, 130 interrupted.',
  ];
  return `${sections.join('\n\n')}\n`;
}
