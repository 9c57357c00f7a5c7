/** Replaces control characters, so that a user's text cannot move the cursor or set colours. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}

/** Lays rows out as aligned columns. The first `leftColumns` are aligned left, and the rest right. */
export function columns(rows: readonly (readonly string[])[], leftColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length);
  const pad = (cell: string, index: number): string =>
    index < leftColumns ? cell.padEnd(widths[index] ?? 0) : cell.padStart(widths[index] ?? 0);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Wraps text to the terminal's width. Output that goes to a file or a pipe is left on one line, for grep. */
export function folded(text: string, indent: string): string[] {
  const width = process.stdout.isTTY
    ? Math.max(40, (process.stdout.columns || 100) - indent.length - 1)
    : Number.POSITIVE_INFINITY;
  const lines: string[] = [];
  for (const word of printable(text).split(" ")) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.map((line) => indent + line);
}

/** Notices go to standard error, so that they are seen beside `--json` too. */
export function printNotices(notices: readonly string[]): void {
  for (const notice of notices) console.error(`winnow: ${printable(notice)}`);
}
