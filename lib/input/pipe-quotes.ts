// These undo what a spreadsheet or an export does to a pipe-delimited line.

const QUOTED_LINE = /^"((?:[^"]|"")*)"$/;
const QUOTED_VALUE = /(?<=^|\|) *"((?:[^"]|"")*)" *(?=\||$)/g;

/** Drops quotes around the whole line, and then those around whole values. A pipe within a value becomes U+FFFD. */
export function unquotePipes(line: string): string {
  if (!line.includes('"')) return line;
  const whole = QUOTED_LINE.exec(line.trim())?.[1];
  const row = whole?.includes("|") ? whole.replaceAll('""', '"') : line;
  return row.replace(QUOTED_VALUE, (_, value: string) => value.replaceAll('""', '"').replaceAll("|", "\uFFFD"));
}

/** A spreadsheet that holds each line in its first column saves the empty columns after it as commas or semicolons. */
export function paddingOf(lines: readonly string[]): string | undefined {
  const piped = lines.filter((line) => line.includes("|"));
  return [",", ";"].find((mark) => piped.filter((line) => line.endsWith(mark)).length > piped.length / 2);
}

export function withoutPadding(line: string, padding: string | undefined): string {
  let end = line.length;
  while (padding !== undefined && line[end - 1] === padding) end--;
  return line.slice(0, end);
}
