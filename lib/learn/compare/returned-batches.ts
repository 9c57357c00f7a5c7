// RMA returns a batch in several files. These are put together again, as the batch that was sent and RMA's verdicts on it.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { maskTaxIds } from "../../values/mask.ts";
import { cellsOf, detached, type PassFile, rowsOf } from "../pass-files.ts";
import { readReceivedDate, type Stamp, stampOf } from "../returned-stamp.ts";

/** What RMA did with one record, and where the user can find it. */
export interface ReturnedRecord {
  readonly file: string;
  readonly line: number;
  readonly recordId: number;
  readonly result: string;
}

/** One of RMA's rules, as its P99Z records give it. */
export interface RmaRule {
  readonly recordType: string;
  readonly rule: number;
  /** 0 for a record-level rule. */
  readonly field: number;
  readonly fieldName: string;
}

export class ReturnedBatch {
  readonly number: number;
  /** `CCYYMMDD hh:mm:ss.fff` */
  readonly received: string;
  /** The scratch file that holds its records. */
  readonly path: string;
  /** One for each line of that file. */
  readonly records: ReturnedRecord[] = [];
  /** By record type. */
  readonly recordIds = new Map<string, Set<number>>();
  /** By record type, how many were submitted, where an I90A says. */
  readonly submitted = new Map<string, number>();
  private readonly exceptions = new Map<string, RmaRule[]>();
  private unwritten: string[] = [];

  constructor(number: number, received: string, path: string) {
    this.number = number;
    this.received = received;
    this.path = path;
  }

  get hasExceptions(): boolean {
    return this.exceptions.size > 0;
  }

  /** Returns false if the batch has the record already. */
  addRecord(type: string, { before, recordId, result }: Stamp, file: string, line: number): boolean {
    const ids = this.recordIds.get(type) ?? new Set();
    if (ids.has(recordId)) return false;
    this.recordIds.set(type, ids.add(recordId));
    this.records.push({ file, line, recordId, result });
    // The reader knows a returned record by these fields, and drops all its output fields. It never sees RMA's verdict.
    this.unwritten.push(`${before}|${this.received}|${this.number}|${recordId}|R\n`);
    return true;
  }

  addException(recordId: number, rule: RmaRule): void {
    const others = this.exceptionsOf(rule.recordType, recordId);
    if (!others.includes(rule)) this.exceptions.set(`${rule.recordType}|${recordId}`, [...others, rule]);
  }

  exceptionsOf(type: string, recordId: number): readonly RmaRule[] {
    return this.exceptions.get(`${type}|${recordId}`) ?? [];
  }

  flush(): void {
    if (this.unwritten.length > 0) appendFileSync(this.path, this.unwritten.join(""));
    this.unwritten = [];
  }

  /** How many of its records were not given, as far as the I90As and the Batch Record IDs show. */
  missing(): number {
    let missing = 0;
    for (const type of new Set([...this.recordIds.keys(), ...this.submitted.keys()])) {
      const ids = this.recordIds.get(type) ?? new Set();
      let sent = this.submitted.get(type) ?? 0;
      for (const id of ids) sent = Math.max(sent, id);
      missing += Math.max(0, sent - ids.size);
    }
    return missing;
  }
}

/** Lines that were left out for one reason. */
export interface LeftOut {
  count: number;
  readonly first: string;
}

export interface Returned {
  /** In the order in which RMA received them. Each has records. */
  readonly batches: readonly ReturnedBatch[];
  readonly leftOut: ReadonlyMap<Reason, LeftOut>;
}

/** A line lacks the output fields, repeats a record, or is a P99Z or I90A of a batch whose records were not given. */
export type Reason = "notReturned" | "repeated" | "noRecords";

const NUMBER = /^\d{1,15}$/;
const RECORD_TYPE = /^[A-Z]\d\d[A-Z]?$/;

export async function collectBatches(files: readonly PassFile[], folder: string): Promise<Returned> {
  const batches = new Map<string, ReturnedBatch>();
  const besides = new Map<ReturnedBatch, LeftOut>();
  const rules = new Map<string, RmaRule>();
  const leftOut = new Map<Reason, LeftOut>();
  const count = <K>(counts: Map<K, LeftOut>, key: K, first: string, lines = 1): void => {
    const known = counts.get(key) ?? { count: 0, first };
    known.count += lines;
    counts.set(key, known);
  };
  // A rejected record may have the wrong AIP Code or year, so a batch is known by its number and its time.
  const batchOf = (number: number, received: string): ReturnedBatch => {
    const key = `${received}|${number}`;
    const batch = batches.get(key) ?? new ReturnedBatch(number, received, join(folder, `batch-${batches.size}.txt`));
    batches.set(key, batch);
    return batch;
  };
  const batchIn = (number = "", date = ""): ReturnedBatch | undefined => {
    const received = readReceivedDate(date);
    return received !== undefined && NUMBER.test(number) ? batchOf(Number(number), received) : undefined;
  };

  const readException = (cells: readonly string[]): ReturnedBatch | undefined => {
    const [, , , recordType = "", field = "", fieldName = "", rule = "", date, number, recordId = ""] = cells;
    const isSound = [field || "0", rule, recordId].every((text) => NUMBER.test(text));
    const batch = isSound ? batchIn(number, date) : undefined;
    if (batch === undefined) return undefined;
    const key = `${recordType}|${Number(rule)}|${Number(field)}`;
    if (!rules.has(key))
      rules.set(key, {
        recordType,
        rule: Number(rule),
        field: Number(field),
        fieldName: detached(maskTaxIds(fieldName)),
      });
    batch.addException(Number(recordId), rules.get(key) as RmaRule);
    return batch;
  };
  const readCounts = ([, , , number, date, type = "", submitted = ""]: readonly string[]):
    | ReturnedBatch
    | undefined => {
    const batch = NUMBER.test(submitted) ? batchIn(number, date) : undefined;
    batch?.submitted.set(type, Number(submitted));
    return batch;
  };

  const readRow = (row: string, file: string, line: number): Reason | undefined => {
    const [, , type = ""] = cellsOf(row, 3);
    if (type === "P99Z" || type === "I90A") {
      const batch = (type === "P99Z" ? readException : readCounts)(cellsOf(row));
      if (batch === undefined) return "notReturned";
      count(besides, batch, `${file}, line ${line}`);
      return undefined;
    }
    const stamp = RECORD_TYPE.test(type) ? stampOf(row) : undefined;
    if (stamp === undefined) return "notReturned";
    return batchOf(stamp.batchNumber, stamp.received).addRecord(type, stamp, file, line) ? undefined : "repeated";
  };

  for (const file of files)
    for await (const { rows, lines } of rowsOf(file)) {
      for (const [index, row] of rows.entries()) {
        const reason = readRow(row, file.name, lines[index] as number);
        if (reason !== undefined) count(leftOut, reason, `${file.name}, line ${lines[index]}`);
      }
      for (const batch of batches.values()) batch.flush();
    }

  for (const [batch, lines] of besides)
    if (batch.records.length === 0) count(leftOut, "noRecords", lines.first, lines.count);
  const inOrder = [...batches].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, batch]) => batch);
  return { batches: inOrder.filter(({ records }) => records.length > 0), leftOut };
}
