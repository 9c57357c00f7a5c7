import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from "@aws-sdk/client-s3";
import pMap from "p-map";
import { type ByteRange, MissingObject, type ObjectStore } from "./object-store.ts";
import { isPassing } from "./passing-faults.ts";

const PART_BYTES = 8 * 1024 ** 2;
/** A stream gets room for a whole part only once it has passed this size, which most never do. */
const SMALL_BYTES = 16 * 1024;
const PARTS_AT_ONCE = 3;
const MOST_READS = 8;

export interface ObjectFacts {
  readonly size: number;
  readonly storedAt: Date;
}

export class S3Store implements ObjectStore {
  private readonly client: Pick<S3Client, "send">;
  private readonly bucket: string;

  constructor(client: Pick<S3Client, "send">, bucket: string) {
    this.client = client;
    this.bucket = bucket;
  }

  async put(key: string, body: Uint8Array | string): Promise<void> {
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    if (bytes.length > PART_BYTES) return this.putParts(key, slicesOf(bytes));
    await this.client.send(new PutObjectCommand({ Bucket: this.bucket, Key: key, Body: bytes }));
  }

  async get(key: string, range?: ByteRange): Promise<Buffer> {
    // HTTP has no way to write an empty range.
    if (range !== undefined && range.start === range.end) return Buffer.alloc(0);
    const Range = range && `bytes=${range.start}-${range.end - 1}`;
    const bytes = await this.read(key, Range);
    if (range !== undefined && bytes.length !== range.end - range.start) {
      throw new Error(`${key} gave ${bytes.length} bytes for ${Range}.`);
    }
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The SDK retries a request only until its headers have come, so a body that is cut off is asked for again here. */
  private async read(key: string, Range: string | undefined): Promise<Uint8Array> {
    for (let reads = 1; ; reads++) {
      const get = new GetObjectCommand({ Bucket: this.bucket, Key: key, Range });
      const { Body } = await existing(key, this.client.send(get));
      try {
        return (await Body?.transformToByteArray()) ?? new Uint8Array();
      } catch (error) {
        if (!isPassing(error) || reads === MOST_READS) throw error;
      }
    }
  }

  async size(key: string): Promise<number> {
    return (await this.facts(key)).size;
  }

  /** Returns an object's metadata, or throws `MissingObject`. */
  async facts(key: string): Promise<ObjectFacts> {
    const head = await existing(key, this.client.send(new HeadObjectCommand({ Bucket: this.bucket, Key: key })));
    if (head.LastModified === undefined) throw new Error(`S3 gave no time for ${key}.`);
    return { size: head.ContentLength ?? 0, storedAt: head.LastModified };
  }

  /** Lists the objects under a prefix, in the order of their keys. */
  async *list(prefix: string, pageSize = 1000): AsyncGenerator<ObjectFacts & { readonly key: string }> {
    let token: string | undefined;
    do {
      const request = { Bucket: this.bucket, Prefix: prefix, MaxKeys: pageSize, ContinuationToken: token };
      const page = await this.client.send(new ListObjectsV2Command(request));
      for (const { Key, Size = 0, LastModified } of page.Contents ?? []) {
        if (Key === undefined || LastModified === undefined) throw new Error(`S3 listed ${prefix} in part.`);
        yield { key: Key, size: Size, storedAt: LastModified };
      }
      token = page.NextContinuationToken;
    } while (token !== undefined);
  }

  async putStream(key: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const parts = inParts(chunks);
    const first = (await parts.next()).value ?? Buffer.alloc(0);
    if (first.length < PART_BYTES) return this.put(key, first);
    async function* all(): AsyncGenerator<Buffer> {
      yield first;
      yield* parts;
    }
    try {
      await this.putParts(key, all());
    } finally {
      await parts.return();
    }
  }

  private async putParts(key: string, parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const object = { Bucket: this.bucket, Key: key };
    const { UploadId } = await this.client.send(
      new CreateMultipartUploadCommand({ ...object, ChecksumAlgorithm: "CRC32" }),
    );
    const upload = { ...object, UploadId };
    const putPart = async (Body: Uint8Array, index: number): Promise<CompletedPart> => {
      const PartNumber = index + 1;
      const { ETag, ChecksumCRC32 } = await this.client.send(
        new UploadPartCommand({ ...upload, PartNumber, Body, ChecksumAlgorithm: "CRC32" }),
      );
      return { PartNumber, ETag, ChecksumCRC32 };
    };
    try {
      const Parts = await pMap(parts, putPart, { concurrency: PARTS_AT_ONCE });
      await this.client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }));
    } catch (error) {
      // The first error is the one to report, and the bucket's lifecycle rule clears what this leaves.
      await this.client.send(new AbortMultipartUploadCommand(upload)).catch(() => undefined);
      throw error;
    }
  }
}

function* slicesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += PART_BYTES) yield bytes.subarray(start, start + PART_BYTES);
}

/** Yields parts of exactly `PART_BYTES`, and then what is left, if anything is. */
async function* inParts(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Buffer, void> {
  let part = Buffer.allocUnsafeSlow(SMALL_BYTES);
  let size = 0;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      const piece = chunk.subarray(start, start + PART_BYTES - size);
      if (size + piece.length > part.length) {
        const held = part.subarray(0, size);
        part = Buffer.allocUnsafeSlow(PART_BYTES);
        part.set(held);
      }
      part.set(piece, size);
      start += piece.length;
      size += piece.length;
      if (size < PART_BYTES) continue;
      yield part;
      [part, size] = [Buffer.alloc(0), 0];
    }
  }
  if (size > 0) yield part.subarray(0, size);
}

async function existing<T>(key: string, reply: Promise<T>): Promise<T> {
  try {
    return await reply;
  } catch (cause) {
    const { name } = cause as Error;
    throw name === "NoSuchKey" || name === "NotFound" ? new MissingObject(key, { cause }) : cause;
  }
}
