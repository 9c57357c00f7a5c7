import { createHash, randomUUID } from "node:crypto";
import {
  appendFileSync,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
} from "node:fs";
import { join } from "node:path";

export interface ObjectMetadata {
  readonly key: string;
  readonly contentLength: number;
  readonly contentType: string;
  readonly etag: string;
  /** The time is in ISO 8601. */
  readonly lastModified: string;
  readonly metadata: Record<string, string>;
}

const LENGTH_BYTES = 4;

/**
 * An object is one file: its bytes, then its facts as JSON, then the length of that JSON. One rename therefore
 * publishes bytes and facts together, and a process killed at any moment leaves the object whole or absent.
 */
export class ObjectFiles {
  readonly #folder: string;
  /** This folder holds bytes that are not yet an object. */
  readonly drafts: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.drafts = join(folder, ".drafts");
    rmSync(this.drafts, { recursive: true, force: true });
    mkdirSync(this.drafts, { recursive: true });
  }

  /** Returns an object's path. The name is a hash, since a key may be too long for a file name, or differ only in case. */
  path(bucket: string, key: string): string {
    return join(this.#folder, bucket, createHash("sha256").update(key).digest("hex").slice(0, 40));
  }

  /** Returns a path at which to write bytes that are not yet an object. */
  newDraft(): string {
    return join(this.drafts, randomUUID());
  }

  publish(draft: string, bucket: string, facts: ObjectMetadata): void {
    const json = Buffer.from(JSON.stringify({ version: 1, ...facts }));
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(json.length);
    appendFileSync(draft, Buffer.concat([json, length]));
    renameSync(draft, this.path(bucket, facts.key));
  }

  /** Makes the bucket's folder if need be, and lists what it holds. */
  openBucket(bucket: string): ObjectMetadata[] {
    const folder = join(this.#folder, bucket);
    mkdirSync(folder, { recursive: true });
    return readdirSync(folder)
      .filter((name) => /^[0-9a-f]{40}$/.test(name))
      .map((name) => readFacts(join(folder, name)));
  }
}

function readFacts(path: string): ObjectMetadata {
  const file = openSync(path, "r");
  try {
    const read = (length: number, position: number): Buffer => {
      const bytes = Buffer.alloc(length);
      readSync(file, bytes, 0, length, position);
      return bytes;
    };
    const end = fstatSync(file).size - LENGTH_BYTES;
    const length = Math.min(read(LENGTH_BYTES, end).readUInt32BE(), end);
    return JSON.parse(read(length, end - length).toString("utf8")) as ObjectMetadata;
  } catch (cause) {
    throw new Error(`The stored object ${path} is damaged.`, { cause });
  } finally {
    closeSync(file);
  }
}
