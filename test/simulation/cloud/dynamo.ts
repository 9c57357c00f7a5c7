import { awsError, limit } from "./errors.ts";

const bytesOf = (item) =>
  Object.entries(item).reduce(
    (sum, [name, value]) => sum + name.length + (typeof value === "number" ? 21 : Buffer.byteLength(value)),
    0,
  );

/** The part of DynamoDB that Winnow uses, as the document client shows it. Anything else is refused. */
export class Dynamo {
  /** Partition key, then sort key, to every version that the item has had. A removal is `undefined`. */
  #partitions = new Map();
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
  }

  items(prefix = "") {
    return [...this.#partitions]
      .filter(([pk]) => pk.startsWith(prefix))
      .flatMap(([, partition]) => [...partition.values()].flatMap((versions) => versions.at(-1) ?? []));
  }

  /** With no checks and no faults: for a test that damages the table. */
  set({ pk, sk }, item) {
    if (!this.#partitions.has(pk)) this.#partitions.set(pk, new Map());
    const partition = this.#partitions.get(pk);
    const versions = partition.get(sk) ?? [undefined];
    this.#cloud.emit("item", { before: versions.at(-1), after: item });
    partition.set(sk, [...versions.slice(-3), item]);
  }

  GetItem({ Key, ConsistentRead }) {
    this.#cloud.meter.reads++;
    return { Item: this.#read(Key, ConsistentRead) };
  }

  PutItem({ Item, ConditionExpression, ExpressionAttributeValues }) {
    const standing = this.#read(Item, true);
    const conditions = {
      undefined: true,
      "attribute_not_exists(pk)": standing === undefined,
      "revision = :revision": standing !== undefined && standing.revision === ExpressionAttributeValues?.[":revision"],
    };
    limit(ConditionExpression in conditions, `The simulation does not know the condition ${ConditionExpression}.`);
    this.#cloud.meter.writes++;
    if (!conditions[ConditionExpression]) throw awsError("ConditionalCheckFailedException");
    this.#write(Item);
    return {};
  }

  DeleteItem({ Key }) {
    this.#cloud.meter.writes++;
    this.set(Key, undefined);
    return {};
  }

  BatchWriteItem({ RequestItems }) {
    const [[table, requests]] = Object.entries(RequestItems);
    const keys = new Set(requests.map(({ PutRequest: { Item } }) => `${Item.pk} ${Item.sk}`));
    limit(requests.length >= 1 && requests.length <= 25, `A BatchWriteItem has ${requests.length} items.`);
    limit(keys.size === requests.length, "A BatchWriteItem repeats a key.");
    const left = requests.filter(() => this.#cloud.fault("unprocessed"));
    for (const request of requests.filter((each) => !left.includes(each))) {
      this.#cloud.meter.writes++;
      this.#write(request.PutRequest.Item);
    }
    return { UnprocessedItems: left.length === 0 ? {} : { [table]: left } };
  }

  Query(input) {
    const { ":pk": pk, ":from": from, ":to": to } = input.ExpressionAttributeValues;
    limit(input.KeyConditionExpression === "pk = :pk AND sk BETWEEN :from AND :to", "The query is of an unknown form.");
    limit(from <= to, "A query's lower bound is above its upper bound.");
    limit(input.Limit === undefined || input.Limit >= 1, "A query's limit is below one.");
    let keys = [...(this.#partitions.get(pk)?.keys() ?? [])].filter((sk) => sk >= from && sk <= to).sort();
    if (!input.ScanIndexForward) keys.reverse();
    if (input.ExclusiveStartKey) keys = keys.slice(keys.indexOf(input.ExclusiveStartKey.sk) + 1);
    const most = Math.min(input.Limit ?? Infinity, this.#cloud.fault("shortPage") ? 1 : Infinity);
    const page = { Items: [] };
    let bytes = 0;
    for (const sk of keys) {
      const item = this.#read({ pk, sk }, input.ConsistentRead);
      if (item === undefined) continue;
      bytes += bytesOf(item);
      // As on AWS, a full page has a last key even when nothing follows it.
      if (page.Items.push(item) < most && bytes < 1024 ** 2) continue;
      page.LastEvaluatedKey = { pk, sk };
      break;
    }
    this.#cloud.meter.reads += Math.max(page.Items.length, 1);
    return page;
  }

  #read({ pk, sk }, isConsistent) {
    const versions = this.#partitions.get(pk)?.get(sk) ?? [undefined];
    return !isConsistent && this.#cloud.fault("stale") ? this.#cloud.dice.pick(versions) : versions.at(-1);
  }

  #write(item) {
    limit(!Object.values(item).includes(undefined), "An item has an undefined attribute.");
    limit(bytesOf(item) <= 400 * 1024, `An item has ${bytesOf(item)} bytes.`);
    limit(Buffer.byteLength(item.pk) <= 2048 && Buffer.byteLength(item.sk) <= 1024, "A key is too long.");
    this.set(item, item);
  }
}
