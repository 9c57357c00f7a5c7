import { type Finding, fellWith } from "../../edits/finding.ts";
import type { Fact, Group, Place, Survey, World } from "../format.ts";
import { assess } from "./assess.ts";
import type { Item, Reading } from "./item.ts";
import type { Setting, SrfRule } from "./rule.ts";
import { STRUCTURE } from "./structure-rules.ts";

/* A finding rejects its whole batch or the whole file. The group that has it states so, and every group asks. */

const FILE_REJECTED = "file";
const batchRejected = (batch: number): string => `batch ${batch}`;

export const placeOf = (line: number): Place => ({ position: line, line });

/** The file's header and trailer stand while any batch does, so they ask about all. */
function batchesOf({ batch, record, line }: Item, { context }: Setting): number[] {
  if (batch > 0) return [batch];
  if (record?.code !== "FH" && record?.code !== "FT") return [];
  // Where either is misplaced the file is rejected anyway, and there may be a great many of them.
  if (record.findings.some(({ rule }) => (rule as SrfRule).level === "file")) return [];
  const { batches, trailerLine } = context.reading as Reading;
  if (record.code === "FT" && line !== trailerLine) return [];
  return Array.from({ length: batches }, (_, index) => index + 1);
}

export function survey(group: Group<Item>, setting: Setting): Survey {
  const states = new Map<string, Fact>();
  const state = (batch: number, line: number, { rule }: Finding): void => {
    const { level } = rule as SrfRule;
    const key = level === "file" || batch === 0 ? FILE_REJECTED : batchRejected(batch);
    if (level !== undefined && !states.has(key)) states.set(key, { key, at: placeOf(line) });
  };
  for (const { batch, line, finding } of assess(group, setting)) state(batch, line, finding);
  for (const { batch, line, findings } of group.records) for (const finding of findings) state(batch, line, finding);

  const at = placeOf(group.records.at(0)?.line ?? 0);
  const batches = new Set(group.records.flatMap((item) => batchesOf(item, setting)));
  const asks = [FILE_REJECTED, ...Array.from(batches, batchRejected)].map((key) => ({ key, at }));
  return { states: [...states.values()], asks };
}

/** Why the item is rejected along with others; undefined if it is accepted. */
export function fall(item: Item, world: World, setting: Setting): Finding | undefined {
  const lineOf = (key: string): number | undefined => world.holders(key)?.first.at(0)?.line;
  const ofFile = lineOf(FILE_REJECTED);
  if (ofFile !== undefined) return fellWith(STRUCTURE.fellWithFile, ofFile);
  const causes = batchesOf(item, setting).map((batch) => lineOf(batchRejected(batch)));
  const [first] = causes;
  if (first === undefined || causes.includes(undefined)) return undefined;
  return fellWith(item.batch > 0 ? STRUCTURE.fellWithBatch : STRUCTURE.noBatchLeft, first);
}
