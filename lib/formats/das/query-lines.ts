import type { Outcome, Place } from "../format.ts";
import { ROW_COUNT } from "./rules/every-record.ts";

const DASHES_OR_PROMPT = /^(?:-{3,}|SQL>\s*(?:spool off|exit|quit)?;?)\s*$/i;
const COUNT = /^\(?(\d{1,8}) rows?(?:\(s\))?(?: affected| selected)?[).]\s*$/i;

/** Follows what a query tool prints around the records: its header again, dashes, a closing prompt and row counts. */
export class QueryLines {
  private readonly titles: ReadonlySet<string>;
  private rows = 0;

  constructor(titles: readonly string[]) {
    this.titles = new Set(titles.map((title) => title.trimEnd()));
  }

  countRow(): void {
    this.rows++;
  }

  includes(text: string): boolean {
    return DASHES_OR_PROMPT.test(text) || COUNT.test(text) || (this.titles.size > 0 && this.titles.has(text.trimEnd()));
  }

  /** The outcome of a row count that disagrees with the rows since the last one. Undefined for any other line. */
  checkCount(text: string, place: Place): Omit<Outcome, "fragments"> | undefined {
    const stated = COUNT.exec(text)?.[1];
    if (stated === undefined) return undefined;
    const { rows } = this;
    this.rows = 0;
    if (Number(stated) === rows) return undefined;
    const detail = `It says ${stated}, and the file has ${rows}.`;
    const findings = [{ rule: ROW_COUNT, detail, received: stated, expected: `${rows}` }];
    return { ...place, type: "", policy: "", verdict: "?", amount: undefined, findings };
  }
}
