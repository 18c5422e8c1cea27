import { isKnownName } from '../records/names.js';
import type { Variable } from '../values.js';

const OCTAVE = /^[#%] name: .*\n[#%] type: /m;
/** A bracket that opens numbers, at the start of a line or after `name =`. A heading's `[m]` is neither. */
const BRACKETS =
  /^(?:[^\n#%[=]{0,80}=)?[ \t]*(?:(?:\w+\.)?(?:array|matrix)\()?\[\s{0,999}(?:[-+−\d.[(%#]|[Nn]a[Nn]|[Ii]nf)/m;

/** Any text but JSON. */
export async function readPlainText(text: string): Promise<Variable[]> {
  if (OCTAVE.test(text)) return (await import('./octave.js')).readOctave(text);
  const labelOfList = /^(\w{1,40}):[ \t]*\[/m.exec(text)?.[1] ?? '';
  if (BRACKETS.test(text) || isKnownName(labelOfList)) return (await import('./brackets.js')).readBrackets(text);
  return (await import('./delimited.js')).readDelimited(text);
}
