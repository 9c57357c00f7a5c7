// This file holds what the console, the stack that deploys it and the local stack must agree on.
import { CONSOLE_PATH } from "../../contract/console.ts";
import type { Bucket } from "../runtime/deployment.ts";

const ROOT = CONSOLE_PATH.slice(0, -1);

/** API Gateway checks no signature on these routes. The function checks the session. */
export const CONSOLE_ROUTES = [
  { method: "GET", path: ROOT },
  { method: "ANY", path: `${ROOT}/{proxy+}` },
] as const;

export function isConsolePath(path: string): boolean {
  return path === ROOT || path.startsWith(CONSOLE_PATH);
}

/** These are the methods that the console may use on a presigned URL of each bucket. A dry run's results are in the work bucket. */
export const BROWSER_METHODS: Readonly<Record<Bucket, readonly ("GET" | "PUT")[]>> = {
  uploads: ["PUT"],
  work: ["GET", "PUT"],
  data: ["GET"],
};
export const BROWSER_HEADERS = ["content-type", "if-none-match", "range"];
export const EXPOSED_HEADERS = ["content-disposition", "content-range", "etag"];
