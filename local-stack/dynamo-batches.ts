import { promisify } from "node:util";
import db, { type Item, type Store, type Table } from "dynalite/db/index.js";

// dynalite takes a batch apart, and locks, reads and writes each item by itself. These answer the usual batches with
// one call to LevelDB, under dynalite's own keys. Each returns undefined to leave a request to dynalite, which also
// words every error.

interface BatchInput<Requests> {
  readonly RequestItems: Readonly<Record<string, Requests>>;
}

export async function batchWriteItem(
  store: Store,
  input: BatchInput<readonly { readonly PutRequest?: { readonly Item: Item } }[]>,
): Promise<object | undefined> {
  const batch = await plainBatch(store, input);
  if (batch === undefined) return undefined;
  const puts = new Map<string, Item>();
  for (const { PutRequest } of batch.requests) {
    if (!PutRequest || db.validateItem(PutRequest.Item, batch.table)) return undefined;
    puts.set(batch.keyOf(PutRequest.Item), PutRequest.Item);
  }
  if (puts.size < batch.requests.length) return undefined;
  await store.db.batch([...puts].map(([key, value]) => ({ type: "put", key, value })));
  return { UnprocessedItems: {} };
}

export async function batchGetItem(
  store: Store,
  input: BatchInput<{ readonly Keys: readonly Item[] }>,
): Promise<object | undefined> {
  const batch = await plainBatch(store, input);
  if (batch === undefined || !hasOnly(batch.requests, "Keys", "ConsistentRead")) return undefined;
  const { Keys } = batch.requests;
  if (Keys.some((key) => db.validateKey(key, batch.table))) return undefined;
  const items = await store.db.getMany(Keys.map(batch.keyOf));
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
  const [only, ...others] = Object.entries(input.RequestItems);
  if (only === undefined || others.length > 0 || !hasOnly(input, "RequestItems")) return undefined;
  const [name, requests] = only;
  const table = await promisify(store.getTable)(name);
  if (table.GlobalSecondaryIndexes || table.LocalSecondaryIndexes) return undefined;
  return { name, table, requests, keyOf: (item) => `item-${name}~${db.createKey(item, table)}` };
}

function hasOnly(input: object, ...names: string[]): boolean {
  return Object.entries(input).every(([name, value]) => value === undefined || value === null || names.includes(name));
}
