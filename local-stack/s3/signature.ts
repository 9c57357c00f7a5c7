import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { S3Error } from "./fauxqs.ts";

interface Claim {
  /** The credential is the access key, day, region, service and terminator, joined by slashes. */
  readonly credential: string;
  readonly signedHeaders: string;
  readonly signature: string;
  readonly date: string;
  readonly payloadHash: string;
}

/**
 * Checks a request's Signature Version 4 as S3 does, since fauxqs checks none. This is what holds a presigned URL
 * to its method, key, signed headers and lifetime. Throws an `S3Error`.
 */
export function checkSignature(request: IncomingMessage, path: string, query: URLSearchParams, secret: string): void {
  const presigned = query.has("X-Amz-Signature");
  const claim = presigned ? claimInQuery(query) : claimInHeaders(request);
  const [, ...scope] = claim.credential.split("/");
  const canonicalRequest = [
    request.method,
    path,
    canonicalQuery(query),
    ...claim.signedHeaders.split(";").map((name) => `${name}:${headerOf(request, name)}`),
    "",
    claim.signedHeaders,
    claim.payloadHash,
  ].join("\n");
  const requestHash = createHash("sha256").update(canonicalRequest).digest("hex");
  const toSign = ["AWS4-HMAC-SHA256", claim.date, scope.join("/"), requestHash].join("\n");
  const expected = [...scope, toSign].reduce<Buffer>(
    (key, text) => createHmac("sha256", key).update(text).digest(),
    Buffer.from(`AWS4${secret}`),
  );
  const given = Buffer.from(claim.signature, "hex");
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
    throw new S3Error("SignatureDoesNotMatch", "The request is not the one that was signed.", 403);
  }
  if (presigned && !(Date.now() < timeOf(claim.date) + 1000 * Number(query.get("X-Amz-Expires")))) {
    throw new S3Error("AccessDenied", "Request has expired", 403);
  }
}

function claimInQuery(query: URLSearchParams): Claim {
  return {
    credential: query.get("X-Amz-Credential") ?? "",
    signedHeaders: query.get("X-Amz-SignedHeaders") ?? "",
    signature: query.get("X-Amz-Signature") ?? "",
    date: query.get("X-Amz-Date") ?? "",
    payloadHash: "UNSIGNED-PAYLOAD",
  };
}

function claimInHeaders(request: IncomingMessage): Claim {
  const pattern = /^AWS4-HMAC-SHA256 Credential=([^,]+), ?SignedHeaders=([^,]+), ?Signature=(\w+)$/;
  const [, credential, signedHeaders, signature] = pattern.exec(headerOf(request, "authorization")) ?? [];
  if (!credential || !signedHeaders || !signature) throw new S3Error("AccessDenied", "The request is not signed.", 403);
  const date = headerOf(request, "x-amz-date");
  return { credential, signedHeaders, signature, date, payloadHash: headerOf(request, "x-amz-content-sha256") };
}

function headerOf(request: IncomingMessage, name: string): string {
  return String(request.headers[name] ?? "").replace(/\s+/g, " ");
}

function canonicalQuery(query: URLSearchParams): string {
  const sorted = new URLSearchParams(query);
  sorted.delete("X-Amz-Signature");
  sorted.sort();
  return [...sorted].map(([name, value]) => `${escaped(name)}=${escaped(value)}`).join("&");
}

function escaped(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function timeOf(date: string): number {
  return Date.parse(date.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/, "$1-$2-$3T$4:$5:$6Z"));
}
