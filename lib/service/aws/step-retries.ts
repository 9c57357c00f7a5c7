import { FUNCTIONS, type FunctionName, UNAVAILABLE } from "../runtime/deployment.ts";

/** This is a Step Functions retrier. Each wait is random, up to a bound that doubles from the first wait to the longest. */
export interface StepRetry {
  readonly errors: readonly string[];
  readonly maxAttempts: number;
}

export const FIRST_WAIT_SECONDS = 2;
export const LONGEST_WAIT_SECONDS = 60;

const PASSING = [
  UNAVAILABLE,
  "Lambda.TooManyRequestsException",
  "Lambda.ServiceException",
  "Lambda.AWSLambdaException",
  "Lambda.SdkClientException",
  "Lambda.ClientExecutionTimeoutException",
];

/**
 * Throttling and outages are waited out, for about half an hour. Any step may run twice, so every other error gets three
 * more tries, and then needs an operator.
 */
export function stepRetries(name: FunctionName): StepRetry[] {
  // A function with so short a timeout does nothing but wait for AWS, so only an outage makes it time out.
  const timeouts = FUNCTIONS[name].seconds <= 60 ? ["Sandbox.Timedout"] : [];
  return [
    { errors: [...PASSING, ...timeouts], maxAttempts: 60 },
    { errors: ["States.ALL"], maxAttempts: 3 },
  ];
}
