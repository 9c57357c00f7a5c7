import { setTimeout as sleep } from "node:timers/promises";
import type { CreateTableCommandInput, DescribeTableCommandOutput } from "@aws-sdk/client-dynamodb";
import dynalite from "dynalite";
import { callService } from "./json-protocol.ts";
import { type LoopbackServer, listenOnLoopback } from "./loopback.ts";

export interface DynamoServer extends LoopbackServer {
  /** Leaves a table that exists as it is. */
  createTable(table: CreateTableCommandInput): Promise<void>;
}

/** Keeps its tables in the folder, or with none in memory. */
export async function startDynamoServer(folder: string | undefined): Promise<DynamoServer> {
  const inner = dynalite({ path: folder, createTableMs: 0 });
  const server = await listenOnLoopback((request, response) => {
    inner.emit("request", request, response);
    // dynalite's own listener throws, which would end the process when a caller hangs up.
    request.removeAllListeners("error");
  });
  const call = <T>(action: string, input: object): Promise<T> =>
    callService<T>(server.url, `DynamoDB_20120810.${action}`, input);

  return {
    url: server.url,
    async createTable(table): Promise<void> {
      const { TableNames } = await call<{ TableNames: (string | undefined)[] }>("ListTables", {});
      if (TableNames.includes(table.TableName)) return;
      await call("CreateTable", table);
      const describe = (): Promise<DescribeTableCommandOutput> => call("DescribeTable", { TableName: table.TableName });
      while ((await describe()).Table?.TableStatus !== "ACTIVE") await sleep(2);
    },
    async close(): Promise<void> {
      await server.close();
      // dynalite closes its database only when closing a server that listens.
      inner.removeAllListeners("request");
      await new Promise((closed) => inner.listen(0, "127.0.0.1", () => inner.close(closed)));
    },
  };
}
