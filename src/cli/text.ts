// Text laid out for a terminal.

/** Fills lines of at most `width` with the words. The first line starts with `first`, the others with `indent`. */
export function wrap(words: readonly string[], first: string, indent: string, width: number): string {
  const lines = [first + (words[0] ?? '')];
  for (const word of words.slice(1)) {
    if (lines[lines.length - 1].length + 1 + word.length > width) lines.push(indent + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join('\n');
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, text.length), 0);
