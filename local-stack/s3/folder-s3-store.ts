import { randomBytes } from "node:crypto";
import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { blocksOf } from "../../lib/storage/checksum.ts";
import { S3Error, type S3Object, S3Store } from "./fauxqs.ts";
import { ObjectFiles, type ObjectMetadata } from "./object-files.ts";

interface Part {
  readonly draft: string;
  readonly etag: string;
  readonly size: number;
}

const MIN_PART_BYTES = 5 * 1024 ** 2;
const NO_BODY = Buffer.alloc(0);

/**
 * This is fauxqs's store, with bodies kept on disk. Its own persistence holds a whole multipart object in memory, and
 * writes in place, so a kill could leave half an object.
 */
export class FolderS3Store extends S3Store {
  readonly files: ObjectFiles;
  readonly #parts = new Map<string, Map<number, Part>>();

  constructor(folder: string) {
    super();
    this.files = new ObjectFiles(folder);
  }

  override createBucket(name: string): void {
    if (this.hasBucket(name)) return;
    super.createBucket(name);
    for (const facts of this.files.openBucket(name)) this.restoreObject(name, objectOf(facts));
  }

  /** Turns a draft into an object, and reports it to the bucket's queue. */
  publish(draft: string, bucket: string, given: Omit<ObjectMetadata, "lastModified">, how: string): S3Object {
    if (!this.hasBucket(bucket)) throw new S3Error("NoSuchBucket", `The bucket ${bucket} does not exist.`, 404);
    const facts = { ...given, lastModified: new Date().toISOString() };
    this.files.publish(draft, bucket, facts);
    const object = objectOf(facts);
    this.restoreObject(bucket, object);
    const configuration = this.getBucketNotificationConfiguration(bucket);
    if (configuration) {
      const { key, contentLength: size, etag: eTag } = facts;
      this.notificationDispatcher?.notify(
        { bucket, key, size, eTag, eventName: `ObjectCreated:${how}` },
        configuration,
      );
    }
    return object;
  }

  override putObject(
    bucket: string,
    key: string,
    body: Buffer,
    contentType = "application/octet-stream",
    metadata: Record<string, string> = {},
  ): S3Object {
    const draft = this.files.newDraft();
    writeFileSync(draft, body);
    const facts = { key, contentType, metadata, contentLength: body.length, etag: newEtag() };
    return this.publish(draft, bucket, facts, "Put");
  }

  override getObject(bucket: string, key: string): S3Object {
    const object = this.headObject(bucket, key);
    return { ...object, body: readFileSync(this.files.path(bucket, key)).subarray(0, object.contentLength) };
  }

  override deleteObject(bucket: string, key: string): void {
    super.deleteObject(bucket, key);
    rmSync(this.files.path(bucket, key), { force: true });
  }

  override uploadPart(uploadId: string, partNumber: number, body: Buffer): { etag: string } {
    const draft = this.files.newDraft();
    writeFileSync(draft, body);
    return { etag: this.keepPart(uploadId, partNumber, draft, body.length) };
  }

  /** Turns a draft into a part of an upload, and returns its ETag. */
  keepPart(uploadId: string, partNumber: number, draft: string, size: number): string {
    if (!this.getMultipartUpload(uploadId)) throw noSuchUpload();
    const parts = this.#parts.get(uploadId) ?? new Map<number, Part>();
    const earlier = parts.get(partNumber);
    if (earlier) rmSync(earlier.draft, { force: true });
    const etag = newEtag();
    this.#parts.set(uploadId, parts.set(partNumber, { draft, etag, size }));
    return etag;
  }

  override completeMultipartUpload(uploadId: string, named: { partNumber: number; etag: string }[]): S3Object {
    const upload = this.getMultipartUpload(uploadId);
    if (!upload) throw noSuchUpload();
    if (named.length === 0) throw new S3Error("MalformedXML", "An upload needs at least one part.", 400);
    const parts = named.map(({ partNumber, etag }, index) => {
      const part = this.#parts.get(uploadId)?.get(partNumber);
      if (!part?.etag.includes(etag)) throw new S3Error("InvalidPart", `Part ${partNumber} was not sent.`, 400);
      if (part.size < MIN_PART_BYTES && index < named.length - 1) {
        throw new S3Error("EntityTooSmall", `Part ${partNumber} is under 5 MiB and is not the last.`, 400);
      }
      return part;
    });
    const draft = this.files.newDraft();
    for (const [index, part] of parts.entries()) {
      if (index === 0) renameSync(part.draft, draft);
      else for (const block of blocksOf(part.draft)) appendFileSync(draft, block);
    }
    this.abortMultipartUpload(uploadId);
    const { bucket, key, contentType, metadata } = upload;
    const contentLength = parts.reduce((sum, part) => sum + part.size, 0);
    const etag = newEtag(`-${parts.length}`);
    return this.publish(draft, bucket, { key, contentType, metadata, contentLength, etag }, "CompleteMultipartUpload");
  }

  override abortMultipartUpload(uploadId: string): void {
    super.abortMultipartUpload(uploadId);
    for (const part of this.#parts.get(uploadId)?.values() ?? []) rmSync(part.draft, { force: true });
    this.#parts.delete(uploadId);
  }
}

function objectOf(facts: ObjectMetadata): S3Object {
  return { ...facts, body: NO_BODY, lastModified: new Date(facts.lastModified) };
}

/** As in a bucket with a key of its own, an ETag tells one write from another, and is no digest of the bytes. */
export function newEtag(suffix = ""): string {
  return `"${randomBytes(16).toString("hex")}${suffix}"`;
}

function noSuchUpload(): S3Error {
  return new S3Error("NoSuchUpload", "The multipart upload does not exist.", 404);
}
