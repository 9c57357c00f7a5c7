import type { FunctionName } from "../runtime/deployment.ts";

/** A retrier of Step Functions. Each wait is random, up to a bound that doubles from `FIRST_WAIT_SECONDS`. */
export interface StepRetry {
  readonly errors: readonly string[];
  readonly maxAttempts: number;
}

export const FIRST_WAIT_SECONDS = 2;
export const LONGEST_WAIT_SECONDS = 60;

export function stepRetries(_name: FunctionName): StepRetry[] {
  return [
    { errors: ["Lambda.TooManyRequestsException"], maxAttempts: 30 },
    { errors: ["States.ALL"], maxAttempts: 3 },
  ];
}
