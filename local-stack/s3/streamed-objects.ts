import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { checkConditionalWrite, S3Error } from "./fauxqs.ts";
import { type FolderS3Store, newEtag } from "./folder-s3-store.ts";

// GetObject, PutObject and UploadPart go between the socket and the file. fauxqs would refuse a body over 11 MiB, and would
// read a whole object to answer each range. File calls are synchronous: most objects are small, and a trip to
// the thread pool costs more than the call.

export interface ObjectTarget {
  readonly bucket: string;
  readonly key: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
}

/** This is the reply to a GetObject, but for its body, which is `length` bytes of the object from `start`. */
export interface ObjectReply {
  readonly statusCode: number;
  readonly headers: Record<string, string>;
  readonly start: number;
  readonly length: number;
}

const CHUNK_BYTES = 1024 ** 2;
const METADATA_PREFIX = "x-amz-meta-";

export function targetOf(path: string, query: URLSearchParams, headers: IncomingHttpHeaders): ObjectTarget {
  const [, bucket = "", ...segments] = path.split("/").map(decodeURIComponent);
  return { bucket, key: segments.join("/"), query, headers };
}

export function describeObject(store: FolderS3Store, { bucket, key, query, headers }: ObjectTarget): ObjectReply {
  const object = store.headObject(bucket, key);
  const size = object.contentLength;
  const range = headers.range ? rangeOf(headers.range, size) : undefined;
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const length = end - start + 1;
  const disposition = query.get("response-content-disposition");
  return {
    statusCode: range ? 206 : 200,
    headers: {
      "content-length": String(length),
      "content-type": query.get("response-content-type") ?? object.contentType,
      "last-modified": object.lastModified.toUTCString(),
      etag: object.etag,
      ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
      ...(disposition && { "content-disposition": disposition }),
      ...Object.fromEntries(Object.entries(object.metadata).map(([name, value]) => [METADATA_PREFIX + name, value])),
    },
    start,
    length,
  };
}

export async function sendObject(store: FolderS3Store, target: ObjectTarget, response: ServerResponse): Promise<void> {
  const { bucket, key } = target;
  const { statusCode, headers, start, length } = describeObject(store, target);
  const end = start + length;
  response.writeHead(statusCode, headers);
  // The file is opened in the same tick as the look-up, so that the bytes are those of the object described.
  const file = openSync(store.files.path(bucket, key), "r");
  // One buffer serves the whole reply, since fresh ones by the MB keep the garbage collector busy.
  const room = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, length));
  const closed = new Promise((resolve) => response.once("close", resolve));
  try {
    for (let position = start; position < end && !response.destroyed; position += CHUNK_BYTES) {
      const chunk = room.subarray(0, Math.min(CHUNK_BYTES, end - position));
      if (readSync(file, chunk, { position }) < chunk.length) throw new Error(`The stored object ${key} is cut short.`);
      await Promise.race([new Promise((written) => response.write(chunk, written)), closed]);
    }
  } finally {
    closeSync(file);
  }
  response.end();
}

export async function receiveObject(
  store: FolderS3Store,
  target: ObjectTarget,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const draft = store.files.newDraft();
  let contentLength = 0;
  const file = openSync(draft, "w");
  try {
    try {
      for await (const chunk of request as AsyncIterable<Buffer>) {
        contentLength += chunk.length;
        writeFileSync(file, chunk);
      }
    } finally {
      closeSync(file);
    }
    response.writeHead(200, { etag: keepDraft(store, target, draft, contentLength) }).end();
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Turns the body of a PUT into an object, or into a part of one, and returns its ETag. */
export function keepDraft(store: FolderS3Store, target: ObjectTarget, draft: string, contentLength: number): string {
  const { bucket, key, query, headers } = target;
  const uploadId = query.get("uploadId");
  if (uploadId !== null) return store.keepPart(uploadId, Number(query.get("partNumber")), draft, contentLength);
  checkConditionalWrite(headers, store.peekObject(bucket, key));
  const etag = newEtag();
  const contentType = headers["content-type"] ?? "application/octet-stream";
  store.publish(draft, bucket, { key, contentLength, contentType, etag, metadata: metadataOf(headers) }, "Put");
  return etag;
}

function metadataOf(headers: IncomingHttpHeaders): Record<string, string> {
  const own = Object.entries(headers).filter(([name]) => name.startsWith(METADATA_PREFIX));
  return Object.fromEntries(own.map(([name, value]) => [name.slice(METADATA_PREFIX.length), String(value)]));
}

/** `end` is included, as in HTTP. */
function rangeOf(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (!first && !last) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  if (start > end) throw new S3Error("InvalidRange", "The requested range is not satisfiable.", 416);
  return { start, end };
}
