import { promisify } from "node:util";
import db, { type Item, type Store, type Table } from "dynalite/db/index.js";

// dynalite takes a batch apart, and locks, reads and writes each item by itself. These answer the usual batches with
// one call to LevelDB, under dynalite's own keys. Each returns undefined to leave a request to dynalite, which also
// words every error. They check DynamoDB's limits and the keys. The types of other attributes are left to the SDK, since
// checking them takes longer than storing the items.

const MOST_PUTS = 25;
const MOST_KEYS = 100;
/** An item is never larger than the UTF-8 of its JSON, so one with JSON this short is within DynamoDB's 400 KB. */
const MOST_JSON_UNITS = 130_000;

interface BatchInput<Requests> {
  readonly RequestItems: Readonly<Record<string, Requests>>;
}

export async function batchWriteItem(
  store: Store,
  input: BatchInput<readonly { readonly PutRequest?: { readonly Item: Item } }[]>,
): Promise<object | undefined> {
  const batch = await plainBatch(store, input);
  if (batch === undefined || !hasSize(batch.requests, MOST_PUTS)) return undefined;
  const puts = new Map<string, string>();
  for (const { PutRequest } of batch.requests) {
    if (!PutRequest || db.validateItem(PutRequest.Item, batch.table)) return undefined;
    const json = JSON.stringify(PutRequest.Item);
    if (json.length > MOST_JSON_UNITS) return undefined;
    puts.set(batch.keyOf(PutRequest.Item), json);
  }
  if (puts.size < batch.requests.length) return undefined;
  const operations = [...puts].map(([key, value]) => ({ type: "put", key, value, valueEncoding: "utf8" }) as const);
  await store.db.batch<string, string>(operations, {});
  return { UnprocessedItems: {} };
}

export async function batchGetItem(
  store: Store,
  input: BatchInput<{ readonly Keys: readonly Item[] }>,
): Promise<object | undefined> {
  const batch = await plainBatch(store, input);
  if (batch === undefined || !hasOnly(batch.requests, "Keys", "ConsistentRead")) return undefined;
  const { Keys } = batch.requests;
  if (!hasSize(Keys, MOST_KEYS) || Keys.some((key) => db.validateKey(key, batch.table))) return undefined;
  const keys = Keys.map(batch.keyOf);
  if (new Set(keys).size < keys.length) return undefined;
  const items = await store.db.getMany(keys);
  // DynamoDB promises no order, so a caller that counts on one should fail here too.
  return { Responses: { [batch.name]: items.filter((item) => item !== undefined).reverse() }, UnprocessedKeys: {} };
}

interface PlainBatch<Requests> {
  readonly name: string;
  readonly table: Table;
  readonly requests: Requests;
  keyOf(item: Item): string;
}

/** A batch is plain if it has no options, and is for one table that has no index. */
async function plainBatch<Requests>(
  store: Store,
  input: BatchInput<Requests>,
): Promise<PlainBatch<Requests> | undefined> {
  const [only, ...others] = Object.entries(input.RequestItems ?? {});
  if (only === undefined || others.length > 0 || !hasOnly(input, "RequestItems")) return undefined;
  const [name, requests] = only;
  const table = await promisify(store.getTable)(name);
  if (table.GlobalSecondaryIndexes || table.LocalSecondaryIndexes) return undefined;
  return { name, table, requests, keyOf: (item) => `item-${name}~${db.createKey(item, table)}` };
}

function hasSize(list: unknown, most: number): boolean {
  return Array.isArray(list) && list.length > 0 && list.length <= most;
}

function hasOnly(input: object, ...names: string[]): boolean {
  return Object.entries(input).every(([name, value]) => value === undefined || value === null || names.includes(name));
}
