import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import { Table } from "../../ledger/table.ts";
import { client, runtime, variable } from "../runtime.ts";

const dynamo = client("dynamo", () => DynamoDBDocumentClient.from(new DynamoDBClient({ maxAttempts: 8 })));

export function table(): Table {
  return new Table(dynamo(), variable("table"), runtime().sleep);
}
