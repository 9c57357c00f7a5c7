import { setTimeout } from "node:timers/promises";
import {
  BatchWriteCommand,
  DeleteCommand,
  type DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  QueryCommand,
} from "@aws-sdk/lib-dynamodb";
import pMap from "p-map";
import { FORMAT_VERSION, UnknownVersion } from "../core/format-version.ts";

const ITEMS_A_WRITE = 25;
const WRITES_AT_ONCE = 8;
const MOST_TRIES = 40;

export interface Key {
  readonly pk: string;
  readonly sk: string;
}

export interface Item extends Key {
  readonly version: number;
}

/** The body is JSON text, because a DynamoDB map forgets the order of its keys and results must be the same bytes. */
interface RecordItem extends Item {
  readonly revision: number;
  readonly body: string;
}

/** Sort keys from `from` to `to`, both included. They are printable ASCII, so "~" ends any prefix. */
export interface Span {
  readonly from?: string;
  readonly to?: string;
  readonly backwards?: boolean;
  readonly pageSize?: number;
}

const IS_NEW = { ConditionExpression: "attribute_not_exists(pk)" };

function isStillRevision(revision: number): { ConditionExpression: string; ExpressionAttributeValues: object } {
  return { ConditionExpression: "revision = :revision", ExpressionAttributeValues: { ":revision": revision } };
}

export class TableBusy extends Error {
  override readonly name = "TableBusy";
}

/** A number that sorts as text. */
export function sortable(number: number): string {
  return String(number).padStart(8, "0");
}

/** The one DynamoDB table. Every read is consistent, and nothing needs a transaction, an index or a scan. */
export class ItemTable {
  private readonly client: Pick<DynamoDBDocumentClient, "send">;
  private readonly name: string;
  private readonly sleep: (milliseconds: number) => Promise<void>;

  constructor(client: ItemTable["client"], name: string, sleep: ItemTable["sleep"] = setTimeout) {
    this.client = client;
    this.name = name;
    this.sleep = sleep;
  }

  async get<T>(key: Key): Promise<T | undefined> {
    const item = await this.getItem(key);
    return item && (JSON.parse(item.body) as T);
  }

  /** Writes a record unless there is one, and returns whichever stands. */
  async create<T>(key: Key, value: T): Promise<T> {
    if (await this.putRecord(key, JSON.stringify(value), undefined)) return value;
    return this.change<T>(key, (standing) => standing ?? value);
  }

  /**
   * Replaces a record by one conditional write, and returns what then stands. `revise` is called again if another
   * writer got in first. That writer may be this one, when a reply was lost, so `revise` must be idempotent.
   */
  async change<T>(key: Key, revise: (value: T | undefined) => T): Promise<T> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const item = await this.getItem(key);
      const value = revise(item && (JSON.parse(item.body) as T));
      const body = JSON.stringify(value);
      if (body === item?.body || (await this.putRecord(key, body, item?.revision))) return value;
      await this.backOff(tries);
    }
    throw new TableBusy(`${key.pk} ${key.sk} kept changing under ${MOST_TRIES} tries to write it.`);
  }

  async remove(key: Key): Promise<void> {
    await this.client.send(new DeleteCommand({ TableName: this.name, Key: key }));
  }

  /** The first `limit` records of a span. */
  async list<T>(pk: string, span: Span = {}, limit = Number.POSITIVE_INFINITY): Promise<T[]> {
    const records: T[] = [];
    for await (const item of this.items<RecordItem>(pk, Number.isFinite(limit) ? { ...span, pageSize: limit } : span)) {
      if (records.push(JSON.parse(item.body) as T) === limit) break;
    }
    return records;
  }

  async *items<T extends Item>(pk: string, { from = "!", to = "~", backwards, pageSize }: Span): AsyncGenerator<T> {
    if (from > to) return;
    let after: Record<string, unknown> | undefined;
    do {
      const page = await this.client.send(
        new QueryCommand({
          TableName: this.name,
          KeyConditionExpression: "pk = :pk AND sk BETWEEN :from AND :to",
          ExpressionAttributeValues: { ":pk": pk, ":from": from, ":to": to },
          ScanIndexForward: !backwards,
          ConsistentRead: true,
          Limit: pageSize,
          ExclusiveStartKey: after,
        }),
      );
      for (const item of page.Items ?? []) yield readable(item as T);
      after = page.LastEvaluatedKey;
    } while (after !== undefined);
  }

  /** Unconditional, so only for items that every writer would give the same content. */
  async putAll(items: readonly Item[]): Promise<void> {
    const writes = Array.from({ length: Math.ceil(items.length / ITEMS_A_WRITE) }, (_, index) =>
      items.slice(index * ITEMS_A_WRITE, (index + 1) * ITEMS_A_WRITE),
    );
    await pMap(writes, (some) => this.putSome(some), { concurrency: WRITES_AT_ONCE });
  }

  private async putSome(items: readonly Item[]): Promise<void> {
    let left: object[] = items.map((item) => ({ PutRequest: { Item: item } }));
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const reply = await this.client.send(new BatchWriteCommand({ RequestItems: { [this.name]: left } }));
      left = reply.UnprocessedItems?.[this.name] ?? [];
      if (left.length === 0) return;
      await this.backOff(tries);
    }
    throw new TableBusy(`DynamoDB left ${left.length} items unwritten after ${MOST_TRIES} tries.`);
  }

  private async getItem(key: Key): Promise<RecordItem | undefined> {
    const { Item } = await this.client.send(new GetCommand({ TableName: this.name, Key: key, ConsistentRead: true }));
    return Item && readable(Item as RecordItem);
  }

  private async putRecord(key: Key, body: string, revision: number | undefined): Promise<boolean> {
    const item: RecordItem = { ...key, version: FORMAT_VERSION, revision: (revision ?? 0) + 1, body };
    const condition = revision === undefined ? IS_NEW : isStillRevision(revision);
    try {
      await this.client.send(new PutCommand({ TableName: this.name, Item: item, ...condition }));
      return true;
    } catch (error) {
      if ((error as Error).name === "ConditionalCheckFailedException") return false;
      throw error;
    }
  }

  private backOff(tries: number): Promise<void> {
    return this.sleep(Math.random() * Math.min(10 * 2 ** tries, 1000));
  }
}

function readable<T extends Item>(item: T): T {
  if (item.version !== FORMAT_VERSION) throw new UnknownVersion("A table item", item.version);
  return item;
}
