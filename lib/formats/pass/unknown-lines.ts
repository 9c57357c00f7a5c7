import type { Evidence, Excerpt, Finding } from "../../edits/finding.ts";
import { choiceHint, evidenceOf } from "../../edits/likely-cause.ts";
import { maskTaxIds } from "../../edits/mask.ts";
import type { Rule } from "../../edits/rule.ts";
import type { Outcome } from "../format.ts";
import type { Batch } from "./batch.ts";
import { exceptionRecord, FILES } from "./returned-files.ts";

export const KNOWN_RECORD_TYPE: Rule = {
  id: 9990301,
  record: "PASS",
  field: { number: 3, name: "Record Type Code" },
  severity: "error",
  source: "exhibit",
  message: "Record Type Code must name a record type that Winnow has a layout for.",
  note: "The line is returned in unknown.txt, and costs only itself. A layout file can add a record type.",
};

/** A file of noise could hold millions of different codes. Past this many, they are counted as one blank type. */
const MOST_CODES = 1000;
const EXCERPT_LENGTH = 400;

/** The outcomes of lines that are no record we have a layout for. */
export class UnknownLines {
  private readonly counts = new Map<string, number>();
  private readonly batch: Batch;

  constructor(batch: Batch) {
    this.batch = batch;
  }

  outcomeOf(line: number, text: string, sent: string): Outcome {
    const cells = maskTaxIds(text.slice(0, EXCERPT_LENGTH)).split("|");
    const [, , code = "", policy = ""] = cells.map((cell) => cell.trim());
    const type = /^\w{1,6}$/.test(code) && (this.counts.has(code) || this.counts.size < MOST_CODES) ? code : "";
    const ordinal = (this.counts.get(type) ?? 0) + 1;
    this.counts.set(type, ordinal);
    const finding: Finding = { rule: KNOWN_RECORD_TYPE, received: code, ...this.likelyCause(cells, code) };
    const fragments = [
      { file: FILES.unknown, content: `${sent}\n` },
      { file: FILES.exceptions, content: exceptionRecord(this.batch, type, ordinal, "R", finding) },
    ];
    const excerpt = (): Excerpt => {
      const start = cells.slice(0, 2).join("|").length + 1;
      return { text: cells.join("|"), ...(cells.length > 2 && { start, end: start + (cells[2]?.length ?? 0) }) };
    };
    return {
      position: line,
      line,
      type,
      policy: policy.slice(0, 15),
      verdict: "?",
      amount: undefined,
      findings: [finding],
      fragments,
      excerpt,
    };
  }

  private likelyCause(cells: readonly string[], code: string): Evidence {
    const isKnown = (text: string): boolean => this.batch.types.has(text.trim());
    if (cells.length < 3)
      return {
        detail: "The line has no third field. Is it broken off another line, or delimited differently from the rest?",
      };
    const hinted = evidenceOf(choiceHint(code, isKnown));
    if (hinted !== undefined) return hinted;
    const elsewhere = cells.findIndex(isKnown);
    if (elsewhere >= 0)
      return {
        detail: `Field ${elsewhere + 1} has one, so a field before it is missing or extra.`,
        expected: cells[elsewhere]?.trim(),
      };
    return { detail: code === "" ? "It is empty." : "A layout file can add one." };
  }
}
