import { pipeline, type Transform } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { Refusal } from "../edits/refusal.ts";

const OPTIONS = { chunkSize: 128 * 1024 };

export function gunzip(packed: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  return inflate("gzip", packed, createGunzip(OPTIONS));
}

export function inflateZipEntry(packed: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  return inflate("zip", packed, createInflateRaw(OPTIONS));
}

export function damagedArchive(kind: "zip" | "gzip", reason: string, cause?: unknown): Refusal {
  const message = `The ${kind} archive is damaged or incomplete (${reason}). Pack the file again and resend it.`;
  return new Refusal("damaged-archive", message, { cause });
}

async function* inflate(
  kind: "zip" | "gzip",
  packed: AsyncIterable<Buffer>,
  inflater: Transform,
): AsyncGenerator<Buffer> {
  try {
    // An error on either side destroys the inflater, and so surfaces here.
    yield* pipeline(packed, inflater, () => undefined);
  } catch (cause) {
    // Only zlib's own errors are the sender's. A source that cannot be read is our fault.
    const { code, message } = cause as NodeJS.ErrnoException;
    throw typeof code === "string" && code.startsWith("Z_") ? damagedArchive(kind, message, cause) : cause;
  }
}
