import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import type { CreateTableCommandInput, DescribeTableCommandOutput } from "@aws-sdk/client-dynamodb";
import db, { type Store } from "dynalite/db/index.js";
import validations from "dynalite/validations/index.js";
import { batchGetItem, batchWriteItem } from "./dynamo-batches.ts";
import { type LoopbackServer, listenOnLoopback } from "./loopback.ts";

export interface TableReply {
  readonly statusCode: number;
  readonly body: string;
}

/** Answers a request of DynamoDB's protocol, given its `X-Amz-Target` and its body. It never rejects. */
type TableService = (target: string, body: string) => Promise<TableReply>;

export interface DynamoServer extends LoopbackServer {
  /** Answers as the server does, without HTTP. */
  readonly answer: TableService;
  /** Creates a table, unless it exists already. */
  createTable(table: CreateTableCommandInput): Promise<void>;
}

/** An error that dynalite means for the caller has a status and a body. */
interface DynaliteError extends Error {
  readonly statusCode?: number;
  readonly body?: object;
}

type Action = (store: Store, input: unknown) => Promise<object>;

const SHORTCUTS: Readonly<Record<string, (store: Store, input: never) => Promise<object | undefined>>> = {
  batchGetItem,
  batchWriteItem,
};
const TARGET =
  /^DynamoDB_20120810\.((?:BatchGet|BatchWrite|Get|Put|Update|Delete)Item|Query|Scan|(?:Create|Describe|Update|Delete)Table|ListTables)$/;

/** Serves dynalite's actions. It keeps its tables in the folder, or with none in memory. */
export async function startDynamoServer(folder: string | undefined): Promise<DynamoServer> {
  const store = db.create({ path: folder, createTableMs: 0 });
  // A request from a function that has been stopped may still be at work, and dynalite throws if its store closes under it.
  const atWork = new Set<Promise<unknown>>();
  let isClosing = false;
  const call = async <T>(name: string, input: unknown): Promise<T> => {
    if (isClosing) throw new Error("The table's server is closing.");
    const work = actionOf(name).then((action) => action(store, input));
    atWork.add(work);
    return (await work.finally(() => atWork.delete(work))) as T;
  };
  const answer: TableService = async (target, body) => {
    const [, name] = TARGET.exec(target) ?? [];
    if (name === undefined) return replyOf(400, { __type: "UnknownOperationException" });
    try {
      return replyOf(200, await call(name, JSON.parse(body)));
    } catch (error) {
      if (error instanceof SyntaxError) return replyOf(400, { __type: "SerializationException" });
      const { statusCode = 500, body: said, message } = error as DynaliteError;
      return replyOf(statusCode, said ?? { __type: "InternalServerError", message });
    }
  };
  const server = await listenOnLoopback(async (request, response) => {
    const { statusCode, body } = await answer(String(request.headers["x-amz-target"]), await text(request));
    response.writeHead(statusCode, { "content-type": "application/x-amz-json-1.0" }).end(body);
  });
  const statusOf = async (TableName: string | undefined): Promise<string | undefined> =>
    (await call<DescribeTableCommandOutput>("DescribeTable", { TableName })).Table?.TableStatus;

  return {
    url: server.url,
    answer,
    async createTable(table): Promise<void> {
      const { TableNames } = await call<{ TableNames: (string | undefined)[] }>("ListTables", {});
      if (TableNames.includes(table.TableName)) {
        if (!folder || (await statusOf(table.TableName)) !== "CREATING") return;
        // A process was killed while it made this table. dynalite would neither finish it nor let it be deleted.
        await store.db.del(`table~${table.TableName}`);
      }
      await call("CreateTable", table);
      while ((await statusOf(table.TableName)) !== "ACTIVE") await sleep(2);
    },
    async close(): Promise<void> {
      await server.close();
      isClosing = true;
      await Promise.allSettled(atWork);
      await store.lifecycleManager.gracefulClose();
    },
  };
}

function replyOf(statusCode: number, body: unknown): TableReply {
  return { statusCode, body: JSON.stringify(body) };
}

const actions = new Map<string, Promise<Action>>();

/** Each action is loaded when it is first called. */
function actionOf(name: string): Promise<Action> {
  const action = actions.get(name) ?? loadAction(name.charAt(0).toLowerCase() + name.slice(1));
  actions.set(name, action);
  return action;
}

async function loadAction(file: string): Promise<Action> {
  // The build bundles these files, so the paths need only hold in a checkout.
  const [{ default: act }, { default: rules }] = await Promise.all([
    import(`../node_modules/dynalite/actions/${file}.js`),
    import(`../node_modules/dynalite/validations/${file}.js`),
  ]);
  return async (store, given) => {
    const reply = await SHORTCUTS[file]?.(store, given as never);
    if (reply !== undefined) return reply;
    const input = validations.checkTypes(given, rules.types);
    validations.checkValidations(input, rules.types, rules.custom, store);
    return (await promisify(act)(store, input)) ?? {};
  };
}
