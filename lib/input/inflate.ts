import { pipeline, type Transform } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { Refusal } from "../core/refusal.ts";
import type { ByteSource } from "./input.ts";
import { readRange } from "./source.ts";

const OPTIONS = { chunkSize: 128 * 1024 };

export async function* gunzip(source: ByteSource): AsyncGenerator<Buffer> {
  const inflater = createGunzip(OPTIONS);
  yield* inflate("gzip", readRange(source, 0, source.size), inflater);
  // zlib stops silently at zero padding, and so would lose any file that was joined on after it.
  for await (const rest of readRange(source, inflater.bytesWritten, source.size)) {
    if (rest.some((byte) => byte !== 0)) throw damagedArchive("gzip", "more data follows its end");
  }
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
    // Only zlib's own errors mean that the sender's file is damaged. A source that cannot be read is Winnow's fault.
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "ERR_STREAM_PUSH_AFTER_EOF") throw damagedArchive(kind, "more data follows its end", cause);
    throw typeof code === "string" && code.startsWith("Z_") ? damagedArchive(kind, message, cause) : cause;
  }
}
