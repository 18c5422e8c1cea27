// A batch for people: a table that grows row by row, or each result in full, and then a summary.
import { plural } from '../../format.js';
import { widest } from '../text.js';
import type { Column, Operation } from './operation.js';
import type { Entry } from './report.js';
import { listLabels, type Tally } from './tally.js';

/** A longer id pushes its own row aside, and no other. */
const WIDEST_ID = 48;
/** However narrow the terminal, the last column shows this much. */
const SHORTEST_CUT = 16;

export class Table {
  /** Whether any row has lost its end. */
  isCut = false;
  private readonly columns: readonly Column[];
  private readonly width: number;
  private idWidth = 'id'.length;
  private hasHeader = false;

  constructor(columns: readonly Column[], width: number) {
    this.columns = columns;
    this.width = width;
  }

  makeRoomFor(labels: readonly string[]): void {
    this.idWidth = Math.max(this.idWidth, widest(labels.filter((label) => label.length <= WIDEST_ID)));
  }

  format({ label, texts, refusal }: Entry): string {
    this.makeRoomFor([label]);
    const titles = this.columns.map(({ title }) => title);
    const header = this.hasHeader ? '' : this.line('id', titles);
    this.hasHeader = true;
    return header + (refusal ? `${label.padEnd(this.idWidth)}  error: ${refusal}\n` : this.line(label, texts));
  }

  private line(label: string, cells: readonly string[]): string {
    let line = label.padEnd(this.idWidth);
    for (const [j, { width, left }] of this.columns.entries()) {
      if (width === 0) line += `  ${this.cut(cells[j], Math.max(this.width - line.length - 2, SHORTEST_CUT))}`;
      else line += `  ${left ? cells[j].padEnd(width) : cells[j].padStart(width)}`;
    }
    return `${line.trimEnd()}\n`;
  }

  /** Cuts between entries, never inside a number. */
  private cut(text: string, room: number): string {
    if (text.length <= room) return text;
    this.isCut = true;
    const end = text.lastIndexOf(' ', room - 2);
    return `${text.slice(0, end > 0 ? end : room - 2)} …`;
  }
}

export function formatDetails({ label, texts, refusal }: Entry): string {
  const lines = refusal ? [`error: ${refusal}`] : texts;
  return `${label ? `${label}\n` : ''}${lines.map((line) => (line ? `  ${line}\n` : '\n')).join('')}`;
}

export function formatSummary(operation: Operation, tally: Tally): string {
  const counts = [...listLabels(tally.labels), ...(tally.refused > 0 ? [plural(tally.refused, 'error')] : [])];
  const headline = `${plural(tally.records, operation.noun)}${counts.length > 0 ? `: ${counts.join(', ')}` : ''}`;
  return `${[headline, ...(operation.summarise?.(tally) ?? []), ...listLabels(tally.remarks)].join('\n')}\n`;
}
