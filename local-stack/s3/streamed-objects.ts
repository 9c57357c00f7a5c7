import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { checkConditionalWrite, S3Error } from "./fauxqs.ts";
import { type FolderS3Store, newEtag } from "./folder-s3-store.ts";

// GetObject, PutObject and UploadPart go between the socket and the file. fauxqs would refuse a body over 11 MiB, and would
// read a whole object to answer each range. File calls are synchronous: most objects are small, and a trip to
// the thread pool costs more than the call.

export interface ObjectRequest {
  readonly bucket: string;
  readonly key: string;
  readonly query: URLSearchParams;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

const CHUNK_BYTES = 1024 ** 2;
const METADATA_PREFIX = "x-amz-meta-";

export async function sendObject(store: FolderS3Store, target: ObjectRequest): Promise<void> {
  const { bucket, key, query, request, response } = target;
  const object = store.headObject(bucket, key);
  const size = object.contentLength;
  const range = request.headers.range ? rangeOf(request.headers.range, size) : undefined;
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const disposition = query.get("response-content-disposition");
  response.writeHead(range ? 206 : 200, {
    "content-length": end - start + 1,
    "content-type": query.get("response-content-type") ?? object.contentType,
    "last-modified": object.lastModified.toUTCString(),
    etag: object.etag,
    ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
    ...(disposition && { "content-disposition": disposition }),
    ...Object.fromEntries(Object.entries(object.metadata).map(([name, value]) => [METADATA_PREFIX + name, value])),
  });
  // The file is opened in the same tick as the look-up, so that the bytes are those of the object described.
  const file = openSync(store.files.path(bucket, key), "r");
  // One buffer serves the whole reply, since fresh ones by the MB keep the garbage collector busy.
  const room = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end + 1 - start));
  const closed = new Promise((resolve) => response.once("close", resolve));
  try {
    for (let position = start; position <= end && !response.destroyed; position += CHUNK_BYTES) {
      const chunk = room.subarray(0, Math.min(CHUNK_BYTES, end + 1 - position));
      if (readSync(file, chunk, { position }) < chunk.length) throw new Error(`The stored object ${key} is cut short.`);
      await Promise.race([new Promise((written) => response.write(chunk, written)), closed]);
    }
  } finally {
    closeSync(file);
  }
  response.end();
}

export async function receiveObject(store: FolderS3Store, target: ObjectRequest): Promise<void> {
  const { bucket, key, query, request, response } = target;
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
    const uploadId = query.get("uploadId");
    if (uploadId !== null) {
      const etag = store.keepPart(uploadId, Number(query.get("partNumber")), draft, contentLength);
      return void response.writeHead(200, { etag }).end();
    }
    checkConditionalWrite(request.headers, store.peekObject(bucket, key));
    const etag = newEtag();
    const contentType = request.headers["content-type"] ?? "application/octet-stream";
    store.publish(draft, bucket, { key, contentLength, contentType, etag, metadata: metadataOf(request) }, "Put");
    response.writeHead(200, { etag }).end();
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

function metadataOf(request: IncomingMessage): Record<string, string> {
  const headers = Object.entries(request.headers).filter(([name]) => name.startsWith(METADATA_PREFIX));
  return Object.fromEntries(headers.map(([name, value]) => [name.slice(METADATA_PREFIX.length), String(value)]));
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
