export { Refusal } from "../edits/refusal.ts";
export { fileSource } from "../input/file-source.ts";
export type * from "../service/resources.ts";
export type { RequestOf, ResponseOf, RouteName } from "../service/routes.ts";
export { downloadResults, type SubmitOptions, submit, waitForBatch } from "./batches.ts";
export { type ClientOptions, type Credentials, WinnowClient } from "./client.ts";
export { ServiceFault } from "./http.ts";
export { loadReference, type TaskOutcome, waitForTask } from "./tasks.ts";
export { download } from "./transfers.ts";
