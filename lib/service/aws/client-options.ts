export const CLIENT_OPTIONS = {
  dynamo: { maxAttempts: 8 },
  s3: { maxAttempts: 6 },
  sfn: { maxAttempts: 6 },
  events: { maxAttempts: 6 },
} as const;
