import * as z from "zod/mini";

const texts = z.nullish(z.record(z.string(), z.string()));

/** These are the fields that Winnow reads from API Gateway's payload 2.0. The names of headers are in lower case. */
export const httpEvent = z.object({
  routeKey: z.string(),
  rawPath: z.string(),
  rawQueryString: z.nullish(z.string()),
  headers: texts,
  cookies: z.nullish(z.array(z.string())),
  pathParameters: texts,
  queryStringParameters: texts,
  body: z.nullish(z.string()),
  isBase64Encoded: z.optional(z.boolean()),
  requestContext: z.object({
    http: z.object({ method: z.string() }),
    authorizer: z.nullish(z.object({ iam: z.nullish(z.object({ userArn: z.optional(z.string()) })) })),
  }),
});

export type HttpEvent = z.infer<typeof httpEvent>;

export interface HttpReply {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;
  /** Each cookie becomes a Set-Cookie header. */
  readonly cookies?: readonly string[];
  readonly body: string;
  readonly isBase64Encoded?: boolean;
}

export function jsonReply(statusCode: number, body: unknown): HttpReply {
  const headers = { "content-type": "application/json", "cache-control": "no-store" };
  return { statusCode, headers, body: JSON.stringify(body) };
}

export function redirect(location: string, cookies: readonly string[] = []): HttpReply {
  return { statusCode: 303, headers: { location, "cache-control": "no-store" }, cookies, body: "" };
}
