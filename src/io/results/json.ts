import { terminalSafe } from '../messages.js';

function spellOut(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

/** One line of JSON, safe to print. Numbers that JSON lacks become "Infinity", "-Infinity" and "NaN". */
export function toJson(value: unknown): string {
  const plain = JSON.stringify(value) ?? 'null';
  // A replacer is several times slower, so it runs only on the traces of a non-finite number or a typed array.
  return terminalSafe(
    plain.includes('null') || plain.includes('{"0":') ? (JSON.stringify(value, spellOut) ?? plain) : plain,
  );
}
