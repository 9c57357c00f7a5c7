import { type Finding, fellWith } from "../../../rules/finding.ts";
import type { BatchFacts, Fact, Group, GroupDependencies, Place } from "../../format.ts";
import type { SrfEntry, SrfReading } from "../read/entry.ts";
import type { SrfContext, SrfRule } from "../rules/rule.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { assess } from "./assess.ts";

/* A finding rejects its whole batch or the whole file. The group that has it states so, and every group asks. */

const FILE_REJECTED = "file";
const batchRejected = (batch: number): string => `batch ${batch}`;

export const placeOf = (line: number): Place => ({ position: line, line });

/** Returns the batches that an entry's verdict depends on. The file's header and trailer are accepted if any batch is. */
function batchesOf({ batch, record, line }: SrfEntry, { context }: SrfContext): number[] {
  if (batch > 0) return [batch];
  if (record?.code !== "FH" && record?.code !== "FT") return [];
  // Where either is misplaced the file is rejected anyway, and there may be a great many of them.
  if (record.findings.some(({ rule }) => (rule as SrfRule).level === "file")) return [];
  const { batches, trailerLine } = context.reading as SrfReading;
  if (record.code === "FT" && line !== trailerLine) return [];
  return Array.from({ length: batches }, (_, index) => index + 1);
}

export function dependenciesOf(group: Group<SrfEntry>, srf: SrfContext): GroupDependencies {
  const states = new Map<string, Fact>();
  const state = (batch: number, line: number, { rule }: Finding): void => {
    const { level } = rule as SrfRule;
    const key = level === "file" || batch === 0 ? FILE_REJECTED : batchRejected(batch);
    if (level !== undefined && !states.has(key)) states.set(key, { key, at: placeOf(line) });
  };
  for (const { batch, line, finding } of assess(group, srf)) state(batch, line, finding);
  for (const { batch, line, findings } of group.records) for (const finding of findings) state(batch, line, finding);

  const at = placeOf(group.records.at(0)?.line ?? 0);
  const batches = new Set(group.records.flatMap((item) => batchesOf(item, srf)));
  const asks = [FILE_REJECTED, ...Array.from(batches, batchRejected)].map((key) => ({ key, at }));
  return { states: [...states.values()], asks };
}

/** Says why the item is rejected along with others; undefined if it is accepted. */
export function fall(item: SrfEntry, facts: BatchFacts, srf: SrfContext): Finding | undefined {
  const lineOf = (key: string): number | undefined => facts.holders(key)?.first.at(0)?.line;
  const ofFile = lineOf(FILE_REJECTED);
  if (ofFile !== undefined) return fellWith(STRUCTURE.fellWithFile, ofFile);
  const causes = batchesOf(item, srf).map((batch) => lineOf(batchRejected(batch)));
  const [first] = causes;
  if (first === undefined || causes.includes(undefined)) return undefined;
  return fellWith(item.batch > 0 ? STRUCTURE.fellWithBatch : STRUCTURE.noBatchLeft, first);
}
