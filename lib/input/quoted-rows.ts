import { joinCells, splitCells, trimmedCells } from "./cells.ts";

export type IsRecord = (cells: readonly string[]) => boolean;

export interface SentRow {
  readonly line: number;
  /** This is the row as it was sent. A row that spans lines has them joined by LF. */
  readonly sent: string;
  /** This is the row without its quotes, and with its cells joined by pipes. */
  readonly row: string;
  readonly unclosed: boolean;
}

/** A cell with more line breaks than this is taken for a quote that was never closed. */
const MAX_LINES_A_ROW = 20;

/** Gathers lines into rows. A quoted cell may hold line breaks, but never swallows a line that is a record. */
export class QuotedRows {
  private readonly delimiter: string;
  private readonly isRecord: IsRecord;
  private readonly emit: (row: SentRow) => void;
  /** The lines since one left a quote open. */
  private held: string[] = [];
  private heldFrom = 0;

  constructor(delimiter: string, isRecord: IsRecord, emit: (row: SentRow) => void) {
    this.delimiter = delimiter;
    this.isRecord = isRecord;
    this.emit = emit;
  }

  add(text: string, line: number): void {
    const { length } = this.held;
    if (length >= MAX_LINES_A_ROW || (length > 0 && this.isRecord(trimmedCells(text, this.delimiter)))) this.flush();
    const continues = this.held.length > 0;
    if (!continues) this.heldFrom = line;
    const row = this.parse(continues ? [...this.held, text].join("\n") : text, this.heldFrom);
    if (row.unclosed) {
      this.held.push(text);
      return;
    }
    if (continues) this.held = [];
    this.emit(row);
  }

  /** Stops waiting for an open quote to close, and makes each line that was held a row by itself. */
  flush(): void {
    for (const [offset, text] of this.held.entries()) this.emit(this.parse(text, this.heldFrom + offset));
    this.held = [];
  }

  private parse(sent: string, line: number): SentRow {
    if (!/["|]/.test(sent)) return { line, sent, row: sent.replaceAll(this.delimiter, "|"), unclosed: false };
    const { cells, unclosed } = splitCells(sent, this.delimiter);
    return { line, sent, row: joinCells(cells), unclosed };
  }
}
