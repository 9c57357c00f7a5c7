import type { Evidence } from "../../../rules/evidence.ts";
import type { Excerpt, Finding } from "../../../rules/finding.ts";
import { choiceHint, evidenceOf } from "../../../rules/likely-cause.ts";
import { rule } from "../../../rules/rule.ts";
import { findInvisible } from "../../../values/invisible.ts";
import { mask, maskMalformed } from "../../../values/mask.ts";
import type { Outcome } from "../../format.ts";
import type { PassBatch } from "../rules/batch.ts";
import { exceptionRecord, FILES } from "../write/returned-files.ts";
import { describeStarts, recordStartsIn } from "./recognise.ts";

export const KNOWN_RECORD_TYPE = rule({
  id: 9990301,
  record: "PASS",
  field: { number: 3, name: "Record Type Code" },
  source: "exhibit",
  cite: "P20 (2027), field 3",
  message: "Record Type Code must name a record type that Winnow has a layout for.",
  note: "The line is returned in unknown.txt, and costs only itself. A layout file can add a record type.",
});

export const ROW_COUNT = rule({
  id: 9990001,
  record: "PASS",
  source: "reading",
  cite: "PASS (provisional), file layout",
  message: "A query tool's row count must agree with the rows above it.",
  note: "Rows seem lost or added since the query ran. The line is returned in unknown.txt, and the rows that are there are judged.",
});

/** A file of noise could hold millions of different codes. Past this many, they are counted as one blank type. */
const MOST_CODES = 1000;
const EXCERPT_LENGTH = 200;
const EXCERPT_CELLS = 40;

/** This class makes the outcomes of lines whose record type has no layout. */
export class UnknownLines {
  private readonly counts = new Map<string, number>();
  private readonly batch: PassBatch;

  constructor(batch: PassBatch) {
    this.batch = batch;
  }

  outcomeOf(line: number, text: string, sent: string): Outcome {
    const all = text.split("|");
    // Past the four fields that every record starts with, nothing is known of what a value holds.
    const cells = all
      .slice(0, EXCERPT_CELLS)
      .map((cell, index) => (index < 4 ? maskMalformed(cell) : mask(cell)).slice(0, EXCERPT_LENGTH));
    const [, , code = "", policy = ""] = cells.map((cell) => cell.trim());
    const type = /^\w{1,6}$/.test(code) && (this.counts.has(code) || this.counts.size < MOST_CODES) ? code : "";
    const finding: Finding = { rule: KNOWN_RECORD_TYPE, received: code, ...this.likelyCause(all, code) };
    const excerpt = (): Excerpt => {
      const start = cells.slice(0, 2).join("|").length + 1;
      return { text: cells.join("|"), ...(cells.length > 2 && { start, end: start + (cells[2]?.length ?? 0) }) };
    };
    return { ...this.unknown(line, sent, type, finding), policy: policy.slice(0, 15), excerpt };
  }

  miscountOf(line: number, sent: string, { stated, found }: { stated: number; found: number }): Outcome {
    const detail = `It says ${stated}, and the file has ${found}.`;
    return this.unknown(line, sent, "", { rule: ROW_COUNT, detail, received: `${stated}`, expected: `${found}` });
  }

  private unknown(line: number, sent: string, type: string, finding: Finding): Outcome {
    const ordinal = (this.counts.get(type) ?? 0) + 1;
    this.counts.set(type, ordinal);
    const fragments = [
      { file: FILES.unknown, content: `${sent}\n` },
      { file: FILES.exceptions, content: exceptionRecord(this.batch, type, ordinal, "R", finding) },
    ];
    return { position: line, line, type, policy: "", verdict: "?", amount: undefined, findings: [finding], fragments };
  }

  private likelyCause(cells: readonly string[], code: string): Evidence {
    const isKnown = (text: string): boolean => this.batch.types.has(text.trim());
    if (cells.length < 3)
      return {
        detail: "The line has no third field. Is it broken off another line, or delimited differently from the rest?",
      };
    const starts = recordStartsIn(cells.map((cell) => cell.trim()));
    if (starts.length > 1 || (starts[0]?.index ?? 0) > 3) return { detail: describeStarts(starts) };
    const invisible = findInvisible(code);
    if (invisible !== undefined) return { detail: `It holds ${invisible.codePoint}, which cannot be seen.` };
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
