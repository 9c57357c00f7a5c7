/** Writes a number as `1,234,567`, whatever the machine's locale. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Writes a count with its noun, as in `1 record` or `2 records`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** Cuts a text short for display. It may be as long as a line, which is 64 KiB. */
export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Shows an ISO time to the minute, in UTC. */
export function shortTime(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}
