import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { bytesOf, type ChannelReply, type ChannelRequest } from "../channel.ts";
import type { FolderS3Store } from "./folder-s3-store.ts";
import { describeObject, keepDraft, type ObjectTarget, targetOf } from "./streamed-objects.ts";

/** A larger reply is streamed over HTTP. */
const MOST_BYTES = 64 * 1024 ** 2;

/**
 * Answers a function's GetObject, PutObject or UploadPart that succeeds. It returns undefined to leave a request to the
 * HTTP server, which also words every error.
 */
export function answerFromChannel(store: FolderS3Store, request: ChannelRequest): ChannelReply | undefined {
  const query = new URLSearchParams(request.query as Record<string, string>);
  try {
    const target = targetOf(request.path, query, request.headers);
    const action = query.get("x-id");
    if (action === "GetObject") return read(store, target);
    if (action === "PutObject" || action === "UploadPart") return write(store, target, request.body);
  } catch {
    // The HTTP server will meet the same fault, and report it.
  }
  return undefined;
}

function read(store: FolderS3Store, target: ObjectTarget): ChannelReply | undefined {
  const { statusCode, headers, start, length } = describeObject(store, target);
  if (length > MOST_BYTES) return undefined;
  const body = Buffer.allocUnsafeSlow(length);
  const file = openSync(store.files.path(target.bucket, target.key), "r");
  try {
    return readSync(file, body, { position: start }) < length ? undefined : { statusCode, headers, body };
  } finally {
    closeSync(file);
  }
}

function write(store: FolderS3Store, target: ObjectTarget, body: Uint8Array): ChannelReply {
  const draft = store.files.newDraft();
  try {
    writeFileSync(draft, body);
    return { statusCode: 200, headers: { etag: keepDraft(store, target, draft, body.length) }, body: bytesOf() };
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
