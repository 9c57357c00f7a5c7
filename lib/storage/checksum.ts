import { closeSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";

const BLOCK_BYTES = 1024 * 1024;

/** A checksum is a file's length and CRC-32, as in `1204:9ae0daaf`. It detects an edit, but is no defence against forgery. */
export class Checksum {
  private length = 0;
  private crc = 0;

  add(bytes: Uint8Array): this {
    // Some releases of Node start the sum anew when they are given no bytes.
    if (bytes.length > 0) this.crc = crc32(bytes, this.crc);
    this.length += bytes.length;
    return this;
  }

  toString(): string {
    return `${this.length}:${this.crc.toString(16).padStart(8, "0")}`;
  }
}

export function checksumOfText(text: string): string {
  return new Checksum().add(Buffer.from(text)).toString();
}

export function checksumOfFile(path: string): string {
  const checksum = new Checksum();
  for (const block of blocksOf(path)) checksum.add(block);
  return checksum.toString();
}

/** Reads a file a block at a time. Each block is overwritten by the next. */
export function* blocksOf(path: string): Generator<Buffer, undefined> {
  const file = openSync(path, "r");
  const room = Buffer.allocUnsafe(BLOCK_BYTES);
  try {
    for (let read = readSync(file, room); read > 0; read = readSync(file, room)) yield room.subarray(0, read);
  } finally {
    closeSync(file);
  }
}
