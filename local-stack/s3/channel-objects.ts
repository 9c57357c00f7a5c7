import { closeSync, openSync, readSync, rmSync, statSync, writeFileSync } from "node:fs";
import type { ChannelReply, ChannelRequest } from "../channel.ts";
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
    return readSync(file, body, { position: start }) < length ? undefined : { statusCode, headers, body: body.buffer };
  } finally {
    closeSync(file);
  }
}

function write(store: FolderS3Store, target: ObjectTarget, body: ChannelRequest["body"]): ChannelReply {
  const isInMessage = typeof body === "string" || body instanceof Uint8Array;
  const draft = isInMessage ? store.files.newDraft() : body.draft;
  try {
    if (isInMessage) writeFileSync(draft, body);
    return { statusCode: 200, headers: { etag: keepDraft(store, target, draft, statSync(draft).size) }, body: "" };
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
