import { createHash } from "node:crypto";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import type { Item, RecordItem } from "../../ledger/table.ts";
import { getJson, putJson } from "../../storage/object-store.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../runtime/deployment.ts";

// This file stores the journal in S3. Each revision of a record is one object, which is never changed.

const RECORDS = keyIn("journal", "records/");
const ITEMS = keyIn("journal", "items/");
/** A record's key begins with the milliseconds from its stamp to this, so that S3 lists the newest first. */
const END_OF_TIME = 9_999_999_999_999;
const NEWLINE = 0x0a;

/** An entry is one revision of a record, as far as its object's key tells. */
export interface JournalEntry {
  readonly key: string;
  readonly stamp: number;
  /** This digest is the same for all revisions of a record. A digest is used because keys hold people's addresses. */
  readonly record: string;
}

export function putRecord(item: RecordItem, stamp: number): Promise<void> {
  const { pk, sk, version, revision, body } = item;
  const record = digest(JSON.stringify([pk, sk]));
  const key = `${RECORDS}${String(END_OF_TIME - stamp).padStart(13, "0")}-${record}-${revision}`;
  // DynamoDB gives attributes in any order, and every copy must be the same bytes.
  return putJson(storeOf("journal"), key, { pk, sk, version, revision, body, stamp });
}

export async function getRecord({ key }: JournalEntry): Promise<RecordItem> {
  return readable(key, await getJson<RecordItem>(storeOf("journal"), key));
}

export async function* newestFirst(pageSize?: number): AsyncGenerator<JournalEntry> {
  for await (const { key } of storeOf("journal").list(RECORDS, pageSize)) {
    const [, countdown, record] = /^(\d{13})-([0-9a-f]+)-\d+$/.exec(key.slice(RECORDS.length)) ?? [];
    if (record !== undefined) yield { key, stamp: END_OF_TIME - Number(countdown), record };
  }
}

/** Stores items as lines of JSON, and returns their name, which comes from their content. */
export async function putItems(items: readonly Item[]): Promise<string> {
  const lines = items.map((item) => Buffer.from(`${JSON.stringify(withBytesAsText(item))}\n`));
  // Most values are packed already, so a search for repeats would take long and find few.
  const packed = gzipSync(Buffer.concat(lines), { level: 1, strategy: constants.Z_HUFFMAN_ONLY });
  const name = digest(packed);
  await storeOf("journal").put(ITEMS + name, packed);
  return name;
}

export async function getItems(name: string): Promise<Item[]> {
  const lines = gunzipSync(await storeOf("journal").get(ITEMS + name));
  const items: Item[] = [];
  for (let start = 0, end = lines.indexOf(NEWLINE); end >= 0; start = end + 1, end = lines.indexOf(NEWLINE, start)) {
    items.push(readable(ITEMS + name, withBytes(JSON.parse(lines.toString("utf8", start, end)))));
  }
  return items;
}

/** An item's attributes are texts, numbers and bytes. Bytes are written as `{ "base64": "…" }`. */
function withBytesAsText(item: Item): object {
  if (!Object.values(item).some((value) => value instanceof Uint8Array)) return item;
  const asText = (value: unknown): unknown =>
    value instanceof Uint8Array ? { base64: Buffer.from(value).toString("base64") } : value;
  return Object.fromEntries(Object.entries(item).map(([name, value]) => [name, asText(value)]));
}

function withBytes(stored: Record<string, string | number | { base64: string }>): Item {
  const attributes = Object.entries(stored).map(([name, value]) => [
    name,
    typeof value === "object" ? Buffer.from(value.base64, "base64") : value,
  ]);
  return Object.fromEntries(attributes);
}

function readable<T extends Item>(key: string, item: T): T {
  if (item.version !== FORMAT_VERSION) throw new UnknownVersion(key, item.version);
  return item;
}

function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
