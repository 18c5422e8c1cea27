import { fileURLToPath } from 'node:url';
import { IntlsqError } from '../errors.js';
import { terminalSafe } from '../io/messages.js';
import { checkChoice } from '../problem/checks.js';
import { COMMANDS, EXIT } from './commands.js';
import { HELP_FLAG, parseFlags, usageError } from './flags.js';
import { Terminal } from './terminal.js';
import { PACKAGE_ROOT, version } from './version.js';

async function mainHelp(): Promise<string> {
  return (await import('./help.js')).mainHelp(fileURLToPath(new URL('examples', PACKAGE_ROOT)));
}

async function run([name, ...rest]: string[], terminal: Terminal): Promise<number> {
  const print = (text: string): Promise<number> => terminal.write(text).then(() => EXIT.done);
  if (name === undefined) {
    process.stderr.write(await mainHelp());
    return EXIT.badInput;
  }
  if (name === 'help' && rest.length > 0) return run([rest[0], '--help'], terminal);
  if (['help', '--help', '-h'].includes(name)) return print(await mainHelp());
  if (['--version', '-V', '-v'].includes(name)) return print(`${version()}\n`);
  if (/[./]/.test(name)) throw usageError(`the command comes first, as in: intlsq solve ${terminalSafe(name)}`);

  const command = (await COMMANDS[checkChoice('command', name, Object.keys(COMMANDS))].load()).default;
  const { operands, values } = parseFlags(rest, [...command.flags.flatMap(({ flags }) => flags), HELP_FLAG]);
  if (values.help) return print((await import('./help.js')).commandHelp(name, command));
  return command.run(operands, values, terminal);
}

async function main(): Promise<void> {
  const terminal = new Terminal();
  try {
    const status = await run(process.argv.slice(2), terminal);
    process.exitCode = terminal.interruption ?? status;
  } catch (error) {
    if (!(error instanceof IntlsqError)) throw error;
    terminal.warn(error.message);
    process.exitCode = EXIT.badInput;
  } finally {
    terminal.progress.stop();
  }
  // An input that is still open, such as a live stream, would keep the process waiting.
  if (terminal.signal.aborted || process.exitCode === EXIT.badInput) process.exit();
}

// Not awaited, since this file is also built as CommonJS.
void main();
