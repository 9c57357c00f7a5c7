import { AsyncLocalStorage } from "node:async_hooks";
import type { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import type { S3Client } from "@aws-sdk/client-s3";
import type { SFNClient } from "@aws-sdk/client-sfn";
import type { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import type { Pause } from "../../storage/passing-faults.ts";
import { VARIABLES } from "./deployment.ts";

export interface Clients {
  readonly dynamo: Pick<DynamoDBDocumentClient, "send">;
  readonly s3: Pick<S3Client, "send">;
  /**
   * This client only signs URLs, so its endpoint is the one that users reach. It needs `requestChecksumCalculation:
   * "WHEN_REQUIRED"`.
   */
  readonly presigner: S3Client;
  readonly sfn: Pick<SFNClient, "send">;
  readonly events: Pick<EventBridgeClient, "send">;
}

/** A runtime holds everything that a handler takes from its environment. */
export interface Runtime {
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** The clients are absent in Lambda, where each is made on first use. */
  readonly clients?: Clients;
  /** Takes each line of logs and metrics, in place of standard output. */
  readonly log?: (line: string) => void;
  readonly now?: () => Date;
  readonly newId?: () => string;
  readonly pause?: Pause;
}

const LAMBDA: Runtime = { environment: process.env };
const current = new AsyncLocalStorage<Runtime>();

/** Runs a handler outside Lambda. Calls with different runtimes may overlap. */
export function withRuntime<T>(surroundings: Runtime, call: () => T): T {
  return current.run(surroundings, call);
}

export function runtime(): Runtime {
  return current.getStore() ?? LAMBDA;
}

export function now(): Date {
  return runtime().now?.() ?? new Date();
}

export function newId(): string {
  return runtime().newId?.() ?? crypto.randomUUID();
}

export class BadDeployment extends Error {
  override readonly name = "BadDeployment";
}

export function variable(name: keyof typeof VARIABLES): string {
  const value = runtime().environment[VARIABLES[name]];
  if (!value) throw new BadDeployment(`${VARIABLES[name]} is not set.`);
  return value;
}

export function countVariable(name: keyof typeof VARIABLES, fallback: number): number {
  const text = runtime().environment[VARIABLES[name]];
  if (!text) return fallback;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new BadDeployment(`${VARIABLES[name]} must be a whole number above zero, not "${text}".`);
}

/** Makes a client's getter. Each lives in the module that uses it, so a bundle holds only the clients that it needs. */
export function client<K extends keyof Clients>(name: K, make: () => Clients[K]): () => Clients[K] {
  let own: Clients[K] | undefined;
  return () => {
    const { clients } = runtime();
    if (clients !== undefined) return clients[name];
    own ??= make();
    return own;
  };
}
