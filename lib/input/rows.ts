import { type Dialect, detectDialect, isBlankRow } from "./dialect.ts";
import type { Input } from "./input.ts";
import { unquotePipes, withoutPadding } from "./pipe-quotes.ts";
import { type IsRecord, QuotedRows } from "./quoted-rows.ts";

/** Rows of a delimited file. `rows[i]` starts on line `lines[i]` in an editor. */
export interface RowBlock {
  /**
   * Each row is its untrimmed cells, joined by pipes. U+FFFD replaces what a cell cannot hold: a pipe, a line break or
   * an unclosed quote.
   */
  readonly rows: readonly string[];
  readonly lines: ArrayLike<number>;
  /** The rows as they were sent, where that is not `rows` itself. */
  readonly sent?: readonly string[];
}

const SPACE_AROUND_VALUE = /^ | $| \||\| /;
const [SPACE, COMMA, SEMICOLON, PIPE] = [0x20, 0x2c, 0x3b, 0x7c];

/** Returns the trimmed cells of the records in the file's head, split by the delimiter that gives the most records. */
export function headRows(input: Input, isRecord: IsRecord): string[][] {
  return detectDialect(input, isRecord).records;
}

/** Streams every row, except blank ones and the titles and headers above the first record. No block is empty. */
export async function* readRows(input: Input, isRecord: IsRecord): AsyncGenerator<RowBlock> {
  const dialect = detectDialect(input, isRecord);
  const sieve = new Sieve(dialect, input.notices);
  if (dialect.name !== "pipe") {
    input.notices.add(`Fields were read as separated by ${dialect.name}s, with a spreadsheet's quoting.`);
  }
  if (dialect.records.length > 1 && dialect.records.every((cells) => cells.at(-1) === "")) {
    input.notices.add("Rows end with a delimiter. Empty fields at the end of a row were ignored.");
  }
  const blocks =
    dialect.name === "pipe" ? pipeBlocks(input, dialect, sieve) : quotedBlocks(input, dialect, isRecord, sieve);
  for await (const block of blocks) if (block.rows.length > 0) yield block;
  sieve.finish();
}

async function* pipeBlocks(input: Input, { padding }: Dialect, sieve: Sieve): AsyncGenerator<RowBlock> {
  for await (const { firstLine, lines: all, hasSpaces, hasQuotes } of input.lines()) {
    if (hasQuotes || padding !== undefined) {
      yield unwrappedBlock(all, firstLine, padding, sieve, input.notices);
      continue;
    }
    const lines = new Uint32Array(all.length);
    const rows = sieve.sift(all, firstLine, lines);
    if (hasSpaces) sieve.noteSpaces(rows);
    yield { rows, lines: lines.subarray(0, rows.length) };
  }
}

function unwrappedBlock(
  all: readonly string[],
  firstLine: number,
  padding: string | undefined,
  sieve: Sieve,
  notices: Set<string>,
): RowBlock {
  const block = { rows: [] as string[], lines: [] as number[], sent: [] as string[] };
  if (padding !== undefined)
    notices.add(
      `The ${padding === "," ? "commas" : "semicolons"} that a spreadsheet left at the ends of lines were ignored.`,
    );
  for (const [offset, sent] of all.entries()) {
    const unpadded = withoutPadding(sent, padding);
    const row = unquotePipes(unpadded);
    if (row !== unpadded) notices.add("Quotes around whole values or lines were dropped.");
    if (!sieve.keeps(row, sent, firstLine + offset)) continue;
    block.rows.push(row);
    block.lines.push(firstLine + offset);
    block.sent.push(sent);
  }
  sieve.noteSpaces(block.rows);
  return block;
}

async function* quotedBlocks(
  input: Input,
  dialect: Dialect,
  isRecord: IsRecord,
  sieve: Sieve,
): AsyncGenerator<RowBlock> {
  const emptyBlock = (): { rows: string[]; lines: number[]; sent: string[] } => ({ rows: [], lines: [], sent: [] });
  let block = emptyBlock();
  let firstUnclosed: number | undefined;
  const quoted = new QuotedRows(dialect.delimiter, isRecord, ({ row, sent, line, unclosed }) => {
    if (!sieve.keeps(row, sent, line)) return;
    if (unclosed) firstUnclosed ??= line;
    block.rows.push(row);
    block.lines.push(line);
    block.sent.push(sent);
  });
  for await (const { firstLine, lines } of input.lines()) {
    for (const [offset, text] of lines.entries()) quoted.add(text, firstLine + offset);
    sieve.noteSpaces(block.rows);
    yield block;
    block = emptyBlock();
  }
  quoted.flush();
  yield block;
  if (firstUnclosed !== undefined) {
    input.notices.add(`A quote opens on line ${firstUnclosed} and never closes. Its row was read to the line's end.`);
  }
}

/** Decides which rows are data, and says what it dropped. It sees every row, so its common path is a few compares. */
class Sieve {
  private readonly notices: Set<string>;
  private readonly headings: readonly string[];
  private readonly headingLines: readonly number[];
  private readonly blank = new DroppedLines();
  private readonly above = new DroppedLines();
  private readonly repeated = new DroppedLines();
  private sawSpaces = false;

  constructor({ headings }: Dialect, notices: Set<string>) {
    this.notices = notices;
    this.headings = headings.map(({ sent }) => sent);
    this.headingLines = headings.map(({ line }) => line);
  }

  keeps(row: string, sent: string, line: number): boolean {
    if (row === "" || (mayBeBlank(row.charCodeAt(0)) && isBlankRow(row))) {
      this.blank.add(line);
      return false;
    }
    if (this.headings.length > 0 && this.headings.includes(sent)) {
      (this.headingLines.includes(line) ? this.above : this.repeated).add(line);
      return false;
    }
    return true;
  }

  /**
   * Returns the lines that are rows, and puts their numbers in `numbers`. It copies nothing until a line is dropped.
   */
  sift(lines: readonly string[], firstLine: number, numbers: Uint32Array): readonly string[] {
    let rows: string[] | undefined;
    let kept = 0;
    for (let at = 0; at < lines.length; at++) {
      const row = lines[at] ?? "";
      if (this.keeps(row, row, firstLine + at)) {
        numbers[kept++] = firstLine + at;
        rows?.push(row);
      } else rows ??= lines.slice(0, at);
    }
    return rows ?? lines;
  }

  noteSpaces(rows: readonly string[]): void {
    this.sawSpaces ||= rows.some((row) => row.includes(" ") && SPACE_AROUND_VALUE.test(row));
  }

  finish(): void {
    if (this.above.count > 0) this.notices.add(`Skipped as a title or header: ${this.above.list()}.`);
    if (this.repeated.count > 0) this.notices.add(`Skipped as a repeat of the header: ${this.repeated.list()}.`);
    if (this.blank.count > 0) this.notices.add(`Skipped as blank: ${this.blank.list()}.`);
    if (this.sawSpaces) this.notices.add("Spaces around values were ignored.");
  }
}

function mayBeBlank(firstCode: number): boolean {
  return firstCode <= SPACE || firstCode >= PIPE || firstCode === COMMA || firstCode === SEMICOLON;
}

/** The numbers of lines that were skipped, for a notice. */
export class DroppedLines {
  private static readonly NAMED = 20;
  private readonly first: number[] = [];
  count = 0;

  add(line: number): void {
    if (this.count++ < DroppedLines.NAMED) this.first.push(line);
  }

  list(): string {
    const more = this.count - this.first.length;
    return `${this.count === 1 ? "line" : "lines"} ${this.first.join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
  }
}
