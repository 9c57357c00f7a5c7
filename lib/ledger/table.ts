import {
  BatchGetCommand,
  BatchWriteCommand,
  DeleteCommand,
  type DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  QueryCommand,
} from "@aws-sdk/lib-dynamodb";
import pMap from "p-map";
import { FORMAT_VERSION, UnknownVersion } from "../core/format-version.ts";
import { isThrottle, PassingFault, type Pause, randomPause } from "../storage/passing-faults.ts";

const ITEMS_A_WRITE = 25;
const KEYS_A_READ = 100;
const REQUESTS_AT_ONCE = 8;
const MOST_TRIES = 40;
const LONGEST_PAUSE = 1000;
/** With `MOST_TRIES`, this waits out some 80 seconds in which the table takes nothing, besides the SDK's own retries. */
const LONGEST_THROTTLE_PAUSE = 5000;

export interface Key {
  readonly pk: string;
  readonly sk: string;
}

export interface Item extends Key {
  readonly version: number;
}

/** The body is JSON text, because a DynamoDB map forgets the order of its keys and results must be the same bytes. */
export interface RecordItem extends Item {
  readonly revision: number;
  /** A removed record that the journal covers stays with no body, so that its revisions only ever rise. */
  readonly body?: string;
  /** Its place in the journal, if it has one. */
  readonly stamp?: number;
}

/** Keeps a copy of what is written, from which a table that was put back in time is brought up to date. */
export interface Journal {
  covers(key: Key): boolean;
  /** Gives a record its stamp before it is written, or throws if the table must not be written to. */
  stamp(table: ItemTable, key: Key, before: RecordItem | undefined): Promise<number | undefined>;
  /** Copies a record that the table holds. A second copy is the same as the first. */
  copyRecord(item: RecordItem): Promise<void>;
  /** Begins a copy of items that are written together. */
  copyOfItems(): ItemsCopy;
}

export interface ItemsCopy {
  add(items: readonly Item[]): void;
  /** Stores the copy. Call it once the table holds all the items. */
  store(table: ItemTable): Promise<void>;
}

/** Sort keys from `from` to `to`, both included. They are printable ASCII, so "~" ends any prefix. */
export interface Span {
  readonly from?: string;
  readonly to?: string;
  readonly backwards?: boolean;
  readonly pageSize?: number;
}

/** These are values that come a block at a time. */
export type InBlocks<T> = AsyncIterable<readonly T[]> | Iterable<readonly T[]>;

const IS_NEW = { ConditionExpression: "attribute_not_exists(pk)" };

function isStillRevision(revision: number): { ConditionExpression: string; ExpressionAttributeValues: object } {
  return { ConditionExpression: "revision = :revision", ExpressionAttributeValues: { ":revision": revision } };
}

export class TableBusy extends PassingFault {
  override readonly name = "TableBusy";
}

/** A number that sorts as text. */
export function sortable(number: number): string {
  return String(number).padStart(8, "0");
}

/**
 * The one DynamoDB table. Every read is consistent, and nothing needs a transaction, an index or a scan. Throttling is
 * waited out here, because the SDK's retries draw on a quota that a busy table soon uses up.
 */
export class ItemTable {
  private readonly client: Pick<DynamoDBDocumentClient, "send">;
  private readonly name: string;
  private readonly pause: Pause;
  private readonly journal: Journal | undefined;

  constructor(client: ItemTable["client"], name: string, pause: Pause = randomPause, journal?: Journal) {
    this.client = client;
    this.name = name;
    this.pause = pause;
    this.journal = journal;
  }

  async get<T>(key: Key): Promise<T | undefined> {
    return bodyOf<T>(await this.getItem(key));
  }

  /** As `get`, and makes sure that the journal has the record: its writer may have died before copying it. */
  async getJournalled<T>(key: Key): Promise<T | undefined> {
    const item = await this.getItem(key);
    if (item !== undefined) await this.journal?.copyRecord(item);
    return bodyOf<T>(item);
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
      const value = revise(bodyOf<T>(item));
      const body = value === undefined ? undefined : JSON.stringify(value);
      if (body === item?.body) {
        // The try that wrote it may have died before copying it.
        if (item !== undefined) await this.journal?.copyRecord(item);
        return value;
      }
      if (await this.putRecord(key, body, item)) return value;
      await this.backOff(tries, LONGEST_PAUSE);
    }
    throw new TableBusy(`${key.pk} ${key.sk} kept changing under ${MOST_TRIES} tries to write it.`);
  }

  async remove(key: Key): Promise<void> {
    if (this.journal?.covers(key)) return this.change(key, () => undefined);
    await this.patiently(() => this.client.send(new DeleteCommand({ TableName: this.name, Key: key })));
  }

  /** The first `limit` records of a span. */
  async list<T>(pk: string, span: Span = {}, limit = Number.POSITIVE_INFINITY): Promise<T[]> {
    const records: T[] = [];
    for await (const item of this.items<RecordItem>(pk, Number.isFinite(limit) ? { ...span, pageSize: limit } : span)) {
      if (item.body !== undefined && records.push(JSON.parse(item.body) as T) === limit) break;
    }
    return records;
  }

  async *items<T extends Item>(pk: string, { from = "!", to = "~", backwards, pageSize }: Span): AsyncGenerator<T> {
    if (from > to) return;
    let after: Record<string, unknown> | undefined;
    do {
      const query = {
        TableName: this.name,
        KeyConditionExpression: "pk = :pk AND sk BETWEEN :from AND :to",
        ExpressionAttributeValues: { ":pk": pk, ":from": from, ":to": to },
        ScanIndexForward: !backwards,
        ConsistentRead: true,
        Limit: pageSize,
        ExclusiveStartKey: after,
      };
      const page = await this.patiently(() => this.client.send(new QueryCommand(query)));
      for (const item of page.Items ?? []) yield readable(item as T);
      after = page.LastEvaluatedKey;
    } while (after !== undefined);
  }

  /** The items that exist under these keys, in no order. No key may be given twice. */
  async getAll<T extends Item>(keys: readonly Key[]): Promise<T[]> {
    const found: T[] = [];
    await this.inRequests<object>([keys], KEYS_A_READ, async (Keys) => {
      const get = new BatchGetCommand({ RequestItems: { [this.name]: { Keys, ConsistentRead: true } } });
      const reply = await this.client.send(get);
      for (const item of reply.Responses?.[this.name] ?? []) found.push(readable(item as T));
      return reply.UnprocessedKeys?.[this.name]?.Keys ?? [];
    });
    return found;
  }

  /** The writes have no condition, so this is only for items that every writer would give the same content. */
  async putAll(blocks: InBlocks<Item>): Promise<void> {
    const copy = this.journal?.copyOfItems();
    async function* writes(): AsyncGenerator<object[]> {
      for await (const block of blocks) {
        copy?.add(block);
        yield block.map((item) => ({ PutRequest: { Item: item } }));
      }
    }
    await this.inRequests<object>(writes(), ITEMS_A_WRITE, async (some) => {
      const reply = await this.client.send(new BatchWriteCommand({ RequestItems: { [this.name]: some } }));
      return reply.UnprocessedItems?.[this.name] ?? [];
    });
    await copy?.store(this);
  }

  /** Puts back a record from the journal as it was, unless the table has that revision or a later one. */
  async restore(item: RecordItem): Promise<void> {
    for (;;) {
      const standing = await this.getItem({ pk: item.pk, sk: item.sk });
      if (standing !== undefined && standing.revision >= item.revision) return;
      if (await this.putOver(item, standing)) return;
    }
  }

  /** Sends the work `size` at a time. `send` returns what DynamoDB left unprocessed, which is sent again. */
  private async inRequests<T>(work: InBlocks<T>, size: number, send: (some: T[]) => Promise<T[]>): Promise<void> {
    const sendAll = async (some: T[]): Promise<void> => {
      for (let left = some, rounds = 0; left.length > 0; rounds++) {
        // DynamoDB throws if it can process nothing, so each round gets at least one done.
        if (rounds > size + MOST_TRIES) throw new TableBusy(`DynamoDB left ${left.length} items unprocessed.`);
        if (rounds > 0) await this.backOff(rounds - 1, LONGEST_PAUSE);
        left = await this.patiently(() => send(left));
      }
    };
    await pMap(inGroupsOf(size, work), sendAll, { concurrency: REQUESTS_AT_ONCE });
  }

  private async patiently<T>(send: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await send();
      } catch (cause) {
        if (!isThrottle(cause)) throw cause;
        if (tries === MOST_TRIES) throw new TableBusy(`DynamoDB throttled a request ${tries} times.`, { cause });
        await this.backOff(tries, LONGEST_THROTTLE_PAUSE);
      }
    }
  }

  /** Returns a record as it is stored. */
  async getItem(key: Key): Promise<RecordItem | undefined> {
    const get = { TableName: this.name, Key: key, ConsistentRead: true };
    const { Item } = await this.patiently(() => this.client.send(new GetCommand(get)));
    return Item && readable(Item as RecordItem);
  }

  private async putRecord(key: Key, body: string | undefined, before: RecordItem | undefined): Promise<boolean> {
    const stamp = await this.journal?.stamp(this, key, before);
    const revision = (before?.revision ?? 0) + 1;
    const item = { ...key, version: FORMAT_VERSION, revision, ...(body && { body }), ...(stamp && { stamp }) };
    if (!(await this.putOver(item, before))) return false;
    await this.journal?.copyRecord(item);
    return true;
  }

  /** Returns false if `before` is not what stands. */
  private async putOver(item: RecordItem, before: RecordItem | undefined): Promise<boolean> {
    const condition = before === undefined ? IS_NEW : isStillRevision(before.revision);
    try {
      await this.patiently(() => this.client.send(new PutCommand({ TableName: this.name, Item: item, ...condition })));
      return true;
    } catch (error) {
      if ((error as Error).name === "ConditionalCheckFailedException") return false;
      throw error;
    }
  }

  private backOff(tries: number, longest: number): Promise<void> {
    return this.pause(Math.min(10 * 2 ** tries, longest));
  }
}

/** Only the last group may be short. */
async function* inGroupsOf<T>(size: number, blocks: InBlocks<T>): AsyncGenerator<T[]> {
  let group: T[] = [];
  for await (const block of blocks) {
    for (const value of block) {
      if (group.push(value) < size) continue;
      yield group;
      group = [];
    }
  }
  if (group.length > 0) yield group;
}

function bodyOf<T>(item: RecordItem | undefined): T | undefined {
  return item?.body === undefined ? undefined : (JSON.parse(item.body) as T);
}

function readable<T extends Item>(item: T): T {
  if (item.version !== FORMAT_VERSION) throw new UnknownVersion("A table item", item.version);
  return item;
}
