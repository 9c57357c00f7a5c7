import { appendFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { readSettings } from "../core/settings.ts";
import type { Recognition } from "../formats/format.ts";
import { recordTypes } from "../formats/pass/layouts/compile.ts";
import type { RecordType } from "../formats/pass/layouts/record-type.ts";
import { type Difference, differencesOf } from "../formats/pass/ledger/differences.ts";
import { parseLine } from "../formats/pass/read/parse.ts";
import { isHeaderRow, looksLikeRecord } from "../formats/pass/read/recognise.ts";
import type { PassRecord } from "../formats/pass/read/record.ts";
import { LEDGER_FILE } from "../formats/pass/write/returned-files.ts";
import { recognise } from "../formats/recognise.ts";
import type { ByteSource, Input } from "../input/input.ts";
import { openInput } from "../input/open.ts";
import { isQueryLine } from "../input/query-lines.ts";
import { readRows } from "../input/rows.ts";
import type { LayoutDocument } from "../lookups/tables.ts";
import { groupHash } from "../pipeline/work/hash.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { lineBlocks } from "../storage/object-lines.ts";
import { writeFiles } from "../storage/output-folder.ts";
import { csvRow } from "../values/csv.ts";
import { maskTaxIds } from "../values/mask.ts";

export const DIFFERENCES_FILE = "differences.csv";
export { LEDGER_FILE };

const HEADER = "\uFEFFdifference,line,record type,policy,key,fields,in the file,in the ledger,dollars,note\r\n";
/** The policies are dealt into this many parts on disk, and one part is in memory at a time. */
const PARTS = 256;
const PENDING_LENGTH = 64 * 1024;

export interface Comparison extends Readonly<Record<Difference["kind"], number>> {
  readonly inFile: number;
  readonly inLedger: number;
  readonly notices: readonly string[];
}

/** This is a lane's ledger, as the service gives it. */
export interface LedgerCopy {
  readonly year: number;
  readonly layouts: readonly LayoutDocument[];
  /** Puts ledger.txt in the folder. */
  saveIn(folder: string): Promise<void>;
}

type Types = ReadonlyMap<string, RecordType>;

/** Opens an insurer's extract, and says which lane its first records name. */
export async function openExtract(source: ByteSource): Promise<{ input: Input; found: Recognition }> {
  const input = await openInput(source, readSettings(process.env));
  const found = await recognise(input);
  if (found.format === "pass") return { input, found };
  throw new Refusal(
    "not-reconcilable",
    `Only a PASS extract can be reconciled, and this file is ${found.format.toUpperCase()}.`,
  );
}

/** Compares a full extract with a ledger, and writes differences.csv in the folder. */
export async function compareExtract(input: Input, ledger: LedgerCopy, folder: string): Promise<Comparison> {
  const types = await recordTypes(ledger.year, ledger.layouts);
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
    await ledger.saveIn(work);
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
  return { ...value, ...counts, notices: [...input.notices, ...notices] };
}

/** A spool is a set of numbered files, with buffered appends. */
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

/** Adds a record to the part that its policy hashes to. A record from the ledger has line 0. */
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
