// `npm run console`: serves the console over generated data, which goes when it stops.
import { parseArgs } from "node:util";
import { CONSOLE_PATH } from "../lib/contract/console.ts";
import { startFilledStack } from "./console-data.ts";

const RECORDS_IN_BATCH = 600;

const { values } = parseArgs({ options: { port: { type: "string", default: "0" } } });
console.log("Starting Winnow, and submitting some generated batches…");
const stack = await startFilledStack(Number(values.port), RECORDS_IN_BATCH);
const stopped = new Promise((stop) => process.on("SIGINT", stop).on("SIGTERM", stop));
console.log(`The console is at ${stack.endpoint}${CONSOLE_PATH}`);
console.log("Try events/samples/batch-1.txt under “Check a file”. Ctrl-C stops Winnow, and removes its data.");
await stopped;
await stack.close();
