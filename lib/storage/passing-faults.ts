import { setTimeout } from "node:timers/promises";

// This file tells transient faults of AWS and the network from faults that will happen again.

const THROTTLES = new Set([
  "ProvisionedThroughputExceededException",
  "RequestLimitExceeded",
  "SlowDown",
  "ThrottlingException",
  "TooManyRequestsException",
]);
const TIMEOUTS = new Set(["TimeoutError", "RequestTimeout", "RequestTimeoutException"]);
const NETWORK_CODES = new Set([
  "EAI_AGAIN",
  "ECONNREFUSED",
  "ECONNRESET",
  "EHOSTUNREACH",
  "ENETUNREACH",
  "ENOTFOUND",
  "EPIPE",
  "ETIMEDOUT",
]);

interface SdkError extends NodeJS.ErrnoException {
  readonly $metadata?: { readonly httpStatusCode?: number };
}

/** Winnow itself has given up on a service that is only busy or away. */
export class PassingFault extends Error {
  override readonly name: string = "PassingFault";
}

export function isThrottle(error: unknown): boolean {
  return error instanceof Error && (THROTTLES.has(error.name) || (error as SdkError).$metadata?.httpStatusCode === 429);
}

export function isPassing(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { name, code = "", $metadata, cause } = error as SdkError;
  const isAway = TIMEOUTS.has(name) || NETWORK_CODES.has(code) || ($metadata?.httpStatusCode ?? 0) >= 500;
  return isAway || error instanceof PassingFault || isThrottle(error) || isPassing(cause);
}

/** Waits for a random time of `longest` milliseconds at most, so that those who failed together do not retry together. */
export type Pause = (longest: number) => Promise<void>;

export const randomPause: Pause = (longest) => setTimeout(Math.random() * longest);
