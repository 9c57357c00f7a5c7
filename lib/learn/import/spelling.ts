/** A name or sentence without its case, spaces and punctuation, which scans and line breaks do not keep. */
export function squeezed(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** How many letters must be added, dropped or changed to turn one word into the other. */
export function editDistance(a: string, b: string): number {
  let costs = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let row = 0; row < a.length; row++) {
    const next = [row + 1];
    for (let column = 0; column < b.length; column++) {
      const changed = (costs[column] as number) + Number(a[row] !== b[column]);
      next.push(Math.min(changed, (costs[column + 1] as number) + 1, (next[column] as number) + 1));
    }
    costs = next;
  }
  return costs[b.length] as number;
}

/** Whether two names differ only as a scan would make them differ. "Month 2" and "Month 3" are different names. */
export function isMisspelling(a: string, b: string): boolean {
  const numbers = (name: string): string => name.match(/\b(?:\d+|[A-Z])\b/g)?.join() ?? "";
  const [first, second] = [squeezed(a), squeezed(b)];
  const allowed = Math.min(2, Math.floor(first.length / 6));
  return (
    numbers(a) === numbers(b) &&
    Math.abs(first.length - second.length) <= allowed &&
    editDistance(first, second) <= allowed
  );
}
