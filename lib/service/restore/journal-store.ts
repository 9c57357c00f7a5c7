import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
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
const HEAD = 4;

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

/** An item's attributes are texts, numbers and bytes. In the JSON, bytes are written as their number: `{ "bytes": 310 }`. */
type Outline = Record<string, string | number | { readonly bytes: number }>;

/**
 * A block has the length of its items' gzipped JSON (uint32), that JSON, and then the attributes that are bytes, end to
 * end. Those are packed already.
 */
export function blockOf(items: readonly Item[]): Buffer {
  const binaries: Uint8Array[] = [];
  const outlines = items.map((item) => {
    const outline: Record<string, unknown> = { ...item };
    for (const name in outline) {
      const value = outline[name];
      if (!(value instanceof Uint8Array)) continue;
      binaries.push(value);
      outline[name] = { bytes: value.length };
    }
    return outline;
  });
  const json = gzipSync(JSON.stringify(outlines), { level: 1 });
  const block = Buffer.concat([Buffer.alloc(HEAD), json, ...binaries]);
  block.writeUInt32LE(json.length);
  return block;
}

/** Stores blocks of items as one object, and returns its name, which comes from its content. */
export async function putItems(blocks: readonly Buffer[]): Promise<string> {
  const content = Buffer.concat(blocks);
  const name = digest(content);
  await storeOf("journal").put(ITEMS + name, content);
  return name;
}

export async function* getItems(name: string): AsyncGenerator<Item[]> {
  const content = await storeOf("journal").get(ITEMS + name);
  if (digest(content) !== name) throw new Error(`${ITEMS}${name} is damaged.`);
  let end = 0;
  const take = (length: number): Buffer => {
    end += length;
    return content.subarray(end - length, end);
  };
  const itemOf = (outline: Outline): Item => {
    const attributes = Object.entries(outline).map(([attribute, value]) => [
      attribute,
      typeof value === "object" ? take(value.bytes) : value,
    ]);
    return readable(ITEMS + name, Object.fromEntries(attributes) as Item);
  };
  while (end < content.length) {
    const json = gunzipSync(take(take(HEAD).readUInt32LE()));
    yield (JSON.parse(json.toString()) as Outline[]).map(itemOf);
  }
}

function readable<T extends Item>(key: string, item: T): T {
  if (item.version !== FORMAT_VERSION) throw new UnknownVersion(key, item.version);
  return item;
}

function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
