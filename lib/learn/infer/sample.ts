// A batch may be far larger than memory, and a policy's records lie anywhere in it. So the files are read twice: once to
// count and to draw lots among the policies, and once to collect the records of those drawn.
import type { RecordTypes } from "../../formats/pass/layouts/compile.ts";
import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import { slotOf } from "../../formats/pass/read/record.ts";
import { sentCells } from "../../formats/pass/read/sent-cells.ts";
import { cellsOf, detached, type PassFile, rowsOf } from "../pass-files.ts";
import { stampOf } from "../returned-stamp.ts";
import { Lottery, lotOf } from "./lottery.ts";
import { Widths } from "./widths.ts";

/** A record's trimmed fields. Field 1 is at index 0. */
export type Cells = readonly string[];

/** The sampled records of one policy or ineligible producer in one batch. */
export class Policy {
  /** The name of the file that it came in, or for returned records their Batch Received Date. */
  readonly batch: string;
  readonly records = new Map<string, Cells[]>();
  size = 0;

  constructor(batch: string) {
    this.batch = batch;
  }

  of(code: string): readonly Cells[] {
    return this.records.get(code) ?? [];
  }
}

export interface Sample {
  readonly policies: readonly Policy[];
  /** By record type. These count every record, not only those of the sample. */
  readonly widths: ReadonlyMap<string, Widths>;
  /** The record types that have no layout. */
  readonly unknownTypes: readonly string[];
  readonly hasReturnedRecords: boolean;
  /** Whether every record ends with a delimiter, which is then no sign of another field. */
  readonly endsWithDelimiter: boolean;
  /** Whether the sample has all the claims that one batch brought to an MC group. */
  hasWholeGroup(policy: Policy, mcKey: number): boolean;
}

/** Each record type is sampled apart, so that a rare one is not crowded out. */
export const RECORDS_OF_A_TYPE = 10_000;
const MC_CLAIMS = 1000;
/** A larger policy is left out, so that memory stays bounded. */
const LARGEST_POLICY = 20_000;
const USUAL_OUTPUTS = 6;
const RECORD_TYPE = /^[PI]\d\d[A-Z]?$/;
/** The other types are read beside these. */
const CONTEXT_TYPES: readonly string[] = ["P10", "P14", "P20", "P20A", "I65"];

/** The last field of these types is always filled, so a delimiter after it is a habit of the sender's. */
const END_FILLED: readonly string[] = ["P12", "P20A", "I65"];

interface Row {
  readonly code: string;
  readonly batch: string;
  /** The policy's lot, which also tells it from other policies. */
  readonly lot: number;
  readonly text: string;
  readonly isReturned: boolean;
}

export async function samplePolicies(
  files: readonly PassFile[],
  types: RecordTypes,
  isWanted: (type: RecordType) => boolean,
  recordsOfAType = RECORDS_OF_A_TYPE,
): Promise<Sample> {
  const lotteries = new Map(
    [...types.values()].filter(isWanted).map(({ code }) => [code, new Lottery(recordsOfAType)]),
  );
  const groups = new Lottery(MC_CLAIMS);
  const widths = new Map<string, Widths>();
  const unknownTypes = new Set<string>();
  let hasReturnedRecords = false;
  let endsWithDelimiter = true;
  let hasFilledEnds = false;

  await eachRow(files, ({ code, batch, lot, text, isReturned }) => {
    const type = types.get(code);
    if (type === undefined) return void unknownTypes.add(code);
    hasReturnedRecords ||= isReturned;
    endsWithDelimiter &&= !isReturned && text.trimEnd().endsWith("|");
    hasFilledEnds ||= END_FILLED.includes(code);
    const mcKey = code === "P20" ? wholeIn(sentCells(type, cellsOf(text)), indexOf(type, "mcClaimKey")) : undefined;
    if (mcKey) groups.enter(lotOf(`${batch}|${mcKey}`), lot);
    const lottery = lotteries.get(code);
    if (lottery === undefined) return;
    lottery.enter(lot, lot);
    if (!widths.has(code)) widths.set(code, new Widths());
    widths.get(code)?.add(isReturned ? withoutOutputs(text) : text);
  });

  const drawn = new Map([...lotteries].map(([code, lottery]) => [code, lottery.draw()]));
  const wholeGroups = groups.draw();
  const indemnities = [...types.values()].filter(({ isIndemnity }) => isIndemnity).map(({ code }) => code);
  const withClaims = new Set([...wholeGroups.values()].flat());
  for (const code of indemnities) for (const lot of drawn.get(code)?.keys() ?? []) withClaims.add(lot);
  const all = new Set([...withClaims, ...[...drawn.values()].flatMap((lots) => [...lots.keys()])]);

  const policies = new Map<number, Policy>();
  await eachRow(files, ({ code, batch, lot, text, isReturned }) => {
    const type = types.get(code);
    const lots = CONTEXT_TYPES.includes(code) ? all : indemnities.includes(code) ? withClaims : drawn.get(code);
    if (type === undefined || !lots?.has(lot)) return;
    const policy = policies.get(lot) ?? new Policy(batch);
    policies.set(lot, policy);
    if (++policy.size > LARGEST_POLICY) return policy.records.clear();
    const cells = cellsOf(detached(isWanted(type) && isReturned ? withoutOutputs(text) : text));
    if (!policy.records.has(code)) policy.records.set(code, []);
    policy.records.get(code)?.push(isWanted(type) ? cells : sentCells(type, cells));
  });

  return {
    policies: [...policies.values()],
    widths,
    unknownTypes: [...unknownTypes].sort(),
    hasReturnedRecords,
    endsWithDelimiter: endsWithDelimiter && hasFilledEnds,
    hasWholeGroup: ({ batch }, mcKey) => wholeGroups.has(lotOf(`${batch}|${mcKey}`)),
  };
}

async function eachRow(files: readonly PassFile[], take: (row: Row) => void): Promise<void> {
  for (const file of files)
    for await (const { rows } of rowsOf(file))
      for (const text of rows) {
        const [, , code = "", key = ""] = cellsOf(text, 4);
        if (!RECORD_TYPE.test(code) || code === "P99Z" || code === "I90A") continue;
        // A claim that is sent again is another claim here. RMA returns one batch in several files.
        const stamp = stampOf(text);
        const batch = stamp?.received ?? file.name;
        take({ code, batch, lot: lotOf(`${batch}|${code[0]}|${key}`), text, isReturned: stamp !== undefined });
      }
}

function withoutOutputs(returned: string): string {
  return returned
    .replace(/[ |]*$/, "")
    .split("|")
    .slice(0, -USUAL_OUTPUTS)
    .join("|");
}

/** Where a field is among those sent. Undefined if the type does not have it, or it is unplaced. */
export function indexOf(type: RecordType | undefined, fieldId: string): number | undefined {
  const index = type?.slots[slotOf(fieldId)]?.index ?? -1;
  return index < 0 ? undefined : index;
}

export function textIn(cells: Cells, index: number | undefined): string {
  return index === undefined ? "" : (cells[index] ?? "");
}

/** Reads a Claim Number or an MC Claim Key. */
export function wholeIn(cells: Cells, index: number | undefined): number | undefined {
  const text = textIn(cells, index);
  return /^\d{1,8}$/.test(text) ? Number(text) : undefined;
}
