import { setTimeout as sleep } from "node:timers/promises";
import type { CreateTableCommandInput, DescribeTableCommandOutput } from "@aws-sdk/client-dynamodb";
import { ClassicLevel } from "classic-level";
import dynalite from "dynalite";
import { callService } from "./json-protocol.ts";
import { type LoopbackServer, listenOnLoopback } from "./loopback.ts";

export interface DynamoServer extends LoopbackServer {
  /** Leaves a table that exists as it is. */
  createTable(table: CreateTableCommandInput): Promise<void>;
}

/** Keeps its tables in the folder, or with none in memory. */
export async function startDynamoServer(folder: string | undefined): Promise<DynamoServer> {
  const open = (): ReturnType<typeof dynalite> => dynalite({ path: folder, createTableMs: 0 });
  let inner = open();
  const server = await listenOnLoopback((request, response) => {
    inner.emit("request", request, response);
    // dynalite's own listener throws, which would end the process when a caller hangs up.
    request.removeAllListeners("error");
  });
  const call = <T>(action: string, input: object): Promise<T> =>
    callService<T>(server.url, `DynamoDB_20120810.${action}`, input);
  const statusOf = async (TableName: string | undefined): Promise<string | undefined> =>
    (await call<DescribeTableCommandOutput>("DescribeTable", { TableName })).Table?.TableStatus;

  /** dynalite closes its database only when closing a server that listens. */
  async function closeDatabase(): Promise<void> {
    inner.removeAllListeners("request");
    await new Promise((closed) => inner.listen(0, "127.0.0.1", () => inner.close(closed)));
  }

  /** Killed while creating a table, dynalite would neither finish it nor let it be deleted. */
  async function forgetHalfMade(path: string, name: string | undefined): Promise<void> {
    await closeDatabase();
    const database = new ClassicLevel(path);
    await database.del(`table~${name}`);
    await database.close();
    inner = open();
  }

  return {
    url: server.url,
    async createTable(table): Promise<void> {
      const { TableNames } = await call<{ TableNames: (string | undefined)[] }>("ListTables", {});
      if (TableNames.includes(table.TableName)) {
        if (!folder || (await statusOf(table.TableName)) !== "CREATING") return;
        await forgetHalfMade(folder, table.TableName);
      }
      await call("CreateTable", table);
      while ((await statusOf(table.TableName)) !== "ACTIVE") await sleep(2);
    },
    async close(): Promise<void> {
      await server.close();
      await closeDatabase();
    },
  };
}
