import { isQueryLine, RowCounts } from "../../../input/query-lines.ts";
import type { Outcome, Place } from "../../format.ts";
import { ROW_COUNT } from "../rules/every-record.ts";

/** Follows what a query tool prints around the records: its header again, dashes, a closing prompt and row counts. */
export class QueryLines {
  private readonly titles: ReadonlySet<string>;
  private readonly counts = new RowCounts();

  constructor(titles: readonly string[]) {
    this.titles = new Set(titles.map((title) => title.trimEnd()));
  }

  countRow(): void {
    this.counts.countRow();
  }

  includes(text: string): boolean {
    return isQueryLine(text) || (this.titles.size > 0 && this.titles.has(text.trimEnd()));
  }

  /** Returns an outcome if the line is a row count that disagrees with the rows since the last count, or else undefined. */
  checkCount(text: string, place: Place): Omit<Outcome, "fragments"> | undefined {
    const miscount = this.counts.miscount(text);
    if (miscount === undefined) return undefined;
    const { stated, found } = miscount;
    const detail = `It says ${stated}, and the file has ${found}.`;
    const findings = [{ rule: ROW_COUNT, detail, received: `${stated}`, expected: `${found}` }];
    return { ...place, type: "", policy: "", verdict: "?", amount: undefined, findings };
  }
}
