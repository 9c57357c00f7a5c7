import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import { ItemTable } from "../../ledger/table.ts";
import { client, runtime, variable } from "../runtime/runtime.ts";

const dynamo = client("dynamo", () => DynamoDBDocumentClient.from(new DynamoDBClient({ maxAttempts: 8 })));

export function table(): ItemTable {
  return new ItemTable(dynamo(), variable("table"), runtime().sleep);
}
