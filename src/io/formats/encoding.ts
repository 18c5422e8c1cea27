import { badFile } from '../messages.js';

/** Enough to see the zero bytes of UTF-16 that has no byte-order mark. */
export const ENCODING_BYTES = 4;

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x1f\x8b');
}

/** The kind of UTF-16 that these first bytes show, if any. */
export function wideEncoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, '\xff\xfe\0\0') || startsWith(bytes, '\0\0\xfe\xff')) {
    throw badFile('the text is in the UTF-32 encoding; save it as UTF-8');
  }
  if (startsWith(bytes, '\xff\xfe') || (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0)) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff') || (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3])) return 'utf-16be';
  return undefined;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });
/** Windows-1252 from 0x80 to 0x9f. Some versions of Node's decoder take these for Latin-1's control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Stands for text in a code page that cannot be told. It is a noncharacter, so no file holds it. */
export const UNDECODED = '\uffff';
/** Bytes past ASCII, or Shift JIS kana, whose second bytes look like ASCII. */
const LEGACY_RUN = /(?:[\x82\x83‚ƒ].){2,999}|[^\0-\x7f]+/g;
const lossyUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Western text has an accent here and there. A whole word of such bytes is Cyrillic, Greek, Chinese or the like. */
function decodeRun(run: string, bytes: Uint8Array): string {
  const asUtf8 = lossyUtf8.decode(bytes);
  if (!asUtf8.includes('\ufffd')) return asUtf8;
  if (run.trim().length > 2) return UNDECODED;
  return run.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** Every legacy code page spells numbers alike, so only a label or an id can be in doubt. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    // With a zero byte it is no text at all, and not worth the trouble.
    if (bytes.includes(0)) return lossyUtf8.decode(bytes);
    const text = new TextDecoder('windows-1252').decode(bytes);
    return text.replace(LEGACY_RUN, (run, at: number) => decodeRun(run, bytes.subarray(at, at + run.length)));
  }
}

/** With `\n` line ends, and without byte-order marks, zero-width spaces, Markdown's fences and DOS's end-of-file mark. */
export function cleanText(text: string): string {
  const lines = text.replace(/[\ufeff\u200b]/g, '').replace(/\r\r?\n|\r/g, '\n');
  const clean = lines.includes('```') ? lines.replace(/^```\w* *$/gm, '') : lines;
  return clean.endsWith('\x1a') ? clean.slice(0, -1) : clean;
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** Each line with its number, one at a time: a list of them all can be many times the size of the text. */
export function* linesOf(text: string, first = 1): Generator<[text: string, line: number]> {
  for (let start = 0, line = first; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield [text.slice(start, end), line];
    start = end + 1;
  }
}
