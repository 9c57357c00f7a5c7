import { constants, gunzipSync, gzipSync } from "node:zlib";

const SMALL_BYTES = 8 * 1024;
/** zlib's defaults take 280 KB for each call, which costs more than packing a usual policy does. */
const FOR_SMALL = { level: 1, windowBits: 12, memLevel: 4, chunkSize: 1024 };
const LENGTH_BYTES = 4;
const MOST_CHUNK_BYTES = 1024 * 1024;

/** Compresses the text with gzip. */
export function pack(text: string): Buffer {
  return gzipSync(text, text.length <= SMALL_BYTES ? FOR_SMALL : {});
}

export function unpack(packed: Uint8Array): string {
  // gzip ends with the length of its content, so the output needs only one buffer, of the right size.
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  const length = bytes.length < LENGTH_BYTES ? 0 : bytes.readUInt32LE(bytes.length - LENGTH_BYTES);
  return gunzipSync(bytes, { chunkSize: Math.min(length + constants.Z_MIN_CHUNK, MOST_CHUNK_BYTES) }).toString();
}
