import type { MessagePort } from "node:worker_threads";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";

// These messages pass between the stack and the threads that run its functions.

export interface Invocation {
  readonly id: number;
  readonly name: FunctionName;
  readonly event: unknown;
  readonly environment: Readonly<Record<string, string>>;
  readonly seconds: number;
  /** The local S3 keeps its drafts in this folder. */
  readonly drafts: string;
  /** Whatever the call creates gets this ID, in place of a random one. */
  readonly fixedId?: string | undefined;
}

/** This describes a call that a function made through the AWS SDK, or a URL that it signed. */
export interface SdkCall {
  readonly by: FunctionName;
  /** The client and the command are class names, such as `S3Client` and `GetObjectCommand`. */
  readonly client: string;
  readonly command: string;
  /** The resource is a table, a `bucket/key`, an event bus or an ARN. */
  readonly resource: string;
}

export interface ThreadSettings {
  readonly reportCalls: boolean;
  readonly preload: readonly FunctionName[];
  /** The local DynamoDB and S3 answer on this port. */
  readonly channelPort: MessagePort;
}

export type ThreadMessage =
  | { readonly kind: "result"; readonly id: number; readonly result: unknown }
  | { readonly kind: "error"; readonly id: number; readonly name: string; readonly message: string }
  | { readonly kind: "log"; readonly line: string }
  | { readonly kind: "call"; readonly call: SdkCall };
