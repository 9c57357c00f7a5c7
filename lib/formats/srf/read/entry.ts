import type { Evidence } from "../../../rules/evidence.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { Entry } from "../../format.ts";
import { LAYOUT_OF_CODE } from "../layouts/layouts.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { BATCH_TOTAL_EDITS, BATCH_TRAILER_EDITS, FILE_TRAILER_EDITS } from "../rules/totals.ts";
import { SrfRecord } from "./record.ts";

/** The reader counts these totals for each batch. */
export interface BatchTotals {
  readonly payments: number;
  /** The amount is in cents. It is absent if a payment's amount is malformed. */
  readonly amount?: string | undefined;
}

/** A run holds checks of one batch that have consecutive serial numbers. */
export interface SerialRun {
  readonly schedule: string;
  readonly first: number;
  /** This gives the line of each check. */
  readonly lines: number[];
  /** This is the header's line, if the run starts at the batch's Check First Serial Number. */
  readonly headerLine?: number | undefined;
}

/** The reader passes this on as JSON. It is either a record, with what only the reader can know of it, or a note. */
export interface Packed {
  /** Batches are numbered from 1 within the file. The number is 0 outside a batch. */
  readonly batch: number;
  readonly text?: string | undefined;
  /** The record's fields may not be where the layout has them, so they are neither edited nor shown. */
  readonly misshapen?: true | undefined;
  readonly findings?: readonly (readonly [rule: number, evidence: Omit<Finding, "rule">])[] | undefined;
  /** A Detail Payment Record carries its batch's header here. */
  readonly header?: string | undefined;
  /** Only a Batch Header Record carries the totals. */
  readonly totals?: BatchTotals | undefined;
  readonly run?: SerialRun | undefined;
}

export interface SrfEntry extends Omit<Packed, "findings"> {
  readonly line: number;
  /** This is undefined for a note, and for a line of no known code. */
  readonly record: SrfRecord | undefined;
  /** If the entry has a record, this is the same array as the record's findings. */
  readonly findings: Finding[];
}

/** `read` returns this summary of the file. */
export interface SrfReading {
  readonly batches: number;
  /** This is the line of the first File Trailer. */
  readonly trailerLine: number | undefined;
}

const READER_RULES = new Map(
  [...Object.values(STRUCTURE), ...BATCH_TOTAL_EDITS, ...BATCH_TRAILER_EDITS, ...FILE_TRAILER_EDITS].map((rule) => [
    rule.id,
    rule,
  ]),
);

export function packFindings(findings: readonly Finding[]): Packed["findings"] {
  if (findings.length === 0) return undefined;
  return findings.map(({ rule, ...evidence }): [number, Evidence] => [rule.id, evidence]);
}

export function unpack({ text, line }: Entry): SrfEntry {
  const packed = JSON.parse(text) as Packed;
  const layout = LAYOUT_OF_CODE.get(packed.text?.slice(0, 2) ?? "");
  const record = layout && new SrfRecord(layout, packed.text ?? "", line);
  const findings = record?.findings ?? [];
  for (const [id, evidence] of packed.findings ?? []) {
    const rule = READER_RULES.get(id);
    if (rule === undefined) throw new Error(`The reader noted rule ${id}, which is not one of its own.`);
    findings.push({ ...evidence, rule });
  }
  return { ...packed, line, record, findings };
}
