import { appendFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { BatchAddress } from "../contract/resources.ts";
import type { LaneFilter } from "../contract/routes.ts";
import { Refusal } from "../core/refusal.ts";
import { readSettings } from "../core/settings.ts";
import { recordTypes } from "../formats/pass/layouts/compile.ts";
import type { RecordType } from "../formats/pass/layouts/record-type.ts";
import { type Difference, differencesOf } from "../formats/pass/ledger/differences.ts";
import { parseLine } from "../formats/pass/read/parse.ts";
import { isHeaderRow, looksLikeRecord } from "../formats/pass/read/recognise.ts";
import type { PassRecord } from "../formats/pass/read/record.ts";
import { recognise } from "../formats/recognise.ts";
import type { ByteSource, Input } from "../input/input.ts";
import { openInput } from "../input/open.ts";
import { isQueryLine } from "../input/query-lines.ts";
import { readRows } from "../input/rows.ts";
import { groupHash } from "../pipeline/work/hash.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { lineBlocks } from "../storage/object-lines.ts";
import { writeFiles } from "../storage/output-folder.ts";
import { csvRow } from "../values/csv.ts";
import { maskTaxIds } from "../values/mask.ts";
import type { WinnowClient } from "./client.ts";
import { statement } from "./daily.ts";
import { download as fetchInto } from "./transfers.ts";

export const DIFFERENCES_FILE = "differences.csv";
const LEDGER_FILE = "ledger.txt";
const HEADER = "\uFEFFdifference,line,record type,policy,key,fields,in the file,in the ledger,dollars,note\r\n";
/** The policies are dealt into this many parts on disk, and one part is in memory at a time. */
const PARTS = 256;
const PENDING_LENGTH = 64 * 1024;

export interface Reconciliation extends Readonly<Record<Difference["kind"], number>> {
  /** The file was compared with the lane as it stood after this batch. */
  readonly through: BatchAddress;
  readonly inFile: number;
  readonly inLedger: number;
  readonly notices: readonly string[];
}

type Types = ReadonlyMap<string, RecordType>;

/** Compares an insurer's full PASS extract with what stands, and writes differences.csv. The extract is not sent anywhere. */
export async function reconcile(
  client: WinnowClient,
  source: ByteSource,
  folder: string,
  lane: LaneFilter = {},
): Promise<Reconciliation> {
  const input = await openInput(source, readSettings(process.env));
  const found = await recognise(input);
  if (found.format !== "pass")
    throw new Refusal(
      "not-reconcilable",
      `Only a PASS extract can be reconciled, and this file is ${found.format.toUpperCase()}.`,
    );
  const { result, files } = await statement(client, {
    what: "ledger",
    aip: lane.aip ?? found.submitter,
    year: lane.year ?? found.year,
  });
  const through = result.through as BatchAddress;
  const types = await recordTypes(through.year, result.layouts ?? []);
  const counts = { missing: 0, extra: 0, different: 0 };
  const { value, notices } = await writeFiles(folder, async (draft) => {
    const work = join(draft, "work");
    mkdirSync(work);
    const output = new Spool(() => join(draft, DIFFERENCES_FILE));
    output.add(0, HEADER);
    const note = ({
      kind,
      line,
      recordType,
      policy,
      key,
      fields,
      inFile,
      inLedger,
      dollars,
      note,
    }: Difference): void => {
      counts[kind]++;
      output.add(0, csvRow([kind, line, recordType, policy, key, fields, inFile, inLedger, dollars, note]));
    };
    const parts = new Spool((part) => join(work, `${part}`));
    const inFile = await dealExtract(input, types, parts, note);
    await fetchInto(
      files.filter(({ name }) => name === LEDGER_FILE),
      work,
    );
    const inLedger = await dealLedger(work, types, parts, note);
    for (const part of parts.close()) {
      const records = readPart(join(work, `${part}`), types);
      const sides = [records.filter(({ line }) => line > 0), records.filter(({ line }) => line === 0)] as const;
      for (const difference of differencesOf(...sides)) note(difference);
    }
    output.close();
    rmSync(work, { recursive: true });
    return { inFile, inLedger };
  });
  return { through, ...value, ...counts, notices: [...result.notices, ...input.notices, ...notices] };
}

/** Numbered files that are appended to in large pieces. */
class Spool {
  private readonly pending = new Map<number, string>();
  private readonly pathOf: (part: number) => string;

  constructor(pathOf: (part: number) => string) {
    this.pathOf = pathOf;
  }

  add(part: number, text: string): void {
    const all = (this.pending.get(part) ?? "") + text;
    if (all.length >= PENDING_LENGTH) appendFileSync(this.pathOf(part), all);
    this.pending.set(part, all.length >= PENDING_LENGTH ? "" : all);
  }

  /** Returns the numbers of the files. */
  close(): number[] {
    for (const [part, text] of this.pending) appendFileSync(this.pathOf(part), text);
    return [...this.pending.keys()].sort((a, b) => a - b);
  }
}

function recordOf(text: string, line: number, types: Types): PassRecord | undefined {
  if (!types.has(text.split("|", 3)[2]?.trim() ?? "")) return undefined;
  return parseLine({ position: line, line, group: "", ordinal: 0, text }, types);
}

/** A ledger record has line 0. */
function deal(parts: Spool, record: PassRecord, text: string): void {
  parts.add((groupHash(record.cells[3] ?? "") >>> 0) % PARTS, `${record.line}|${text}\n`);
}

function unreadable(text: string): Pick<Difference, "recordType" | "policy" | "key" | "note"> {
  const [, , recordType = "", policy = ""] = text.split("|", 4).map((cell) => maskTaxIds(cell.trim()).slice(0, 15));
  return { recordType, policy, key: "", note: "No layout in force describes this line, so it was not compared." };
}

async function dealExtract(
  input: Input,
  types: Types,
  parts: Spool,
  note: (difference: Difference) => void,
): Promise<number> {
  let count = 0;
  for await (const { rows, lines } of readRows(input, looksLikeRecord)) {
    for (const [at, text] of rows.entries()) {
      const line = lines[at] as number;
      const record = recordOf(text, line, types);
      if (record === undefined && (isQueryLine(text) || isHeaderRow(text.split("|").map((cell) => cell.trim()))))
        continue;
      count++;
      if (record === undefined) note({ kind: "missing", line, ...unreadable(text) });
      else deal(parts, record, record.keptText());
    }
  }
  return count;
}

async function dealLedger(
  work: string,
  types: Types,
  parts: Spool,
  note: (difference: Difference) => void,
): Promise<number> {
  let count = 0;
  for await (const lines of lineBlocks(new FolderStore(work), LEDGER_FILE)) {
    count += lines.length;
    for (const text of lines) {
      const record = recordOf(text, 0, types);
      if (record === undefined) note({ kind: "extra", ...unreadable(text) });
      else deal(parts, record, text);
    }
  }
  return count;
}

function readPart(path: string, types: Types): PassRecord[] {
  const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
  return lines.map(
    (text) => recordOf(text.slice(text.indexOf("|") + 1), Number.parseInt(text, 10), types) as PassRecord,
  );
}
