// A query tool prints lines of its own around its rows: prompts, headers, rules, timings and row counts.

const RULE = /^[\s|+,;]*[-=─]{2,}[-=─┼\s|+,;]*$/;
const PROMPT = /^(?:SQL>|mysql>|sqlite>|db2 =>|\d{1,3}>|\w+=[#>])(?:\s|$)/i;
const REMARK =
  /^(?:Changed database context to|Completion time:|Elapsed:|Time: \d|Network packet size|Clock Time|Starting copy)/;
const COUNT =
  /^\(?(\d{1,9}|no) (?:rows?|records?)(?:\(s\))?(?: (?:affected|selected|copied|returned|fetched|in set(?: \([\d.]+ sec\))?))?[).]?$/i;
const DIGITS_BETWEEN_DELIMITERS = /[|,;\t]\s*\d+\s*[|,;\t]/;

/** Returns the line without the empty cells that a spreadsheet pads it with. */
function bare(row: string): string {
  let end = row.length;
  while (end > 0 && " \t|,;".includes(row.charAt(end - 1))) end--;
  return row.slice(0, end).trim();
}

/** Whether a line is a rule of dashes, a prompt, a remark or a row count. One that may hold a record is not. */
export function isQueryLine(row: string): boolean {
  const text = bare(row);
  if (RULE.test(text) || COUNT.test(text)) return true;
  return (PROMPT.test(text) || REMARK.test(text)) && !DIGITS_BETWEEN_DELIMITERS.test(text) && !/\d{18}/.test(text);
}

/** Compares a query tool's row counts with the number of rows that came before them. */
export class RowCounts {
  private sinceCount = 0;
  private total = 0;

  countRow(): void {
    this.sinceCount++;
    this.total++;
  }

  /** A count may be of the rows since the last count, or of all so far. Returns both figures if it is neither. */
  miscount(row: string): { readonly stated: number; readonly found: number } | undefined {
    const [, figure] = COUNT.exec(bare(row)) ?? [];
    if (figure === undefined) return undefined;
    const [stated, found] = [Number(figure) || 0, this.sinceCount];
    this.sinceCount = 0;
    return stated === found || stated === this.total ? undefined : { stated, found };
  }
}
