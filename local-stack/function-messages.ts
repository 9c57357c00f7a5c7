import type { MessagePort } from "node:worker_threads";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";

// What passes between the stack and the threads that run its functions.

export interface Invocation {
  readonly id: number;
  readonly name: FunctionName;
  readonly event: unknown;
  readonly environment: Readonly<Record<string, string>>;
  readonly seconds: number;
  /** The ID to give whatever the call makes, in place of a random one. */
  readonly fixedId?: string | undefined;
}

/** A call that a function made through the AWS SDK, or a URL that it signed. */
export interface SdkCall {
  readonly by: FunctionName;
  /** Such as `S3Client` and `GetObjectCommand`. */
  readonly client: string;
  readonly command: string;
  /** The table, `bucket/key`, event bus or ARN. */
  readonly resource: string;
}

export interface ThreadSettings {
  readonly reportCalls: boolean;
  /** The local DynamoDB answers on this. */
  readonly tablePort: MessagePort;
}

export type ThreadMessage =
  | { readonly kind: "result"; readonly id: number; readonly result: unknown }
  | { readonly kind: "error"; readonly id: number; readonly name: string; readonly message: string }
  | { readonly kind: "log"; readonly line: string }
  | { readonly kind: "call"; readonly call: SdkCall };
