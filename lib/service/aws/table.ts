import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import { ItemTable } from "../../ledger/table.ts";
import { JOURNAL } from "../restore/journal.ts";
import { client, runtime, variable } from "../runtime/runtime.ts";
import { CLIENT_OPTIONS } from "./client-options.ts";

const dynamo = client("dynamo", () => DynamoDBDocumentClient.from(new DynamoDBClient(CLIENT_OPTIONS.dynamo)));

export function table(): ItemTable {
  return new ItemTable(dynamo(), variable("table"), runtime().pause, JOURNAL);
}

/** Only a restore may use this, to write what it has read from the journal. */
export function unjournalledTable(): ItemTable {
  return new ItemTable(dynamo(), variable("table"), runtime().pause);
}
