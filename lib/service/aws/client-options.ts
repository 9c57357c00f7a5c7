interface ClientOptions {
  readonly maxAttempts: number;
  /** Both are in milliseconds. `socketTimeout` limits silence, so it does not cut off a large transfer that is moving. */
  readonly requestHandler: { readonly connectionTimeout: number; readonly socketTimeout: number };
}

function options(maxAttempts: number, socketTimeout: number): ClientOptions {
  return { maxAttempts, requestHandler: { connectionTimeout: 5000, socketTimeout } };
}

/**
 * Left to itself, the SDK waits on a dead connection until the function times out. Any request may be sent twice, so one
 * that meets silence is given up early and sent again, soon enough for an API call to answer in its 29 seconds.
 */
export const CLIENT_OPTIONS = {
  dynamo: options(8, 5000),
  s3: options(6, 15_000),
  sfn: options(6, 5000),
  events: options(6, 5000),
} as const;
