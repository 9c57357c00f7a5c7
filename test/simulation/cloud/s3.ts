import { awsError, limit } from "./errors.ts";

/** The part of S3 that Winnow uses. Objects are named `bucket/key`. */
export class S3 {
  objects = new Map();
  #uploads = new Map();
  #uploadsBegun = 0;
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
  }

  PutObject({ Bucket, Key, Body, IfNoneMatch }) {
    const name = `${Bucket}/${Key}`;
    const before = this.objects.get(name)?.bytes;
    limit(Buffer.byteLength(Key) <= 1024, "An object's key is too long.");
    if (IfNoneMatch === "*" && before !== undefined) throw awsError("PreconditionFailed");
    const bytes = Buffer.from(Body);
    this.objects.set(name, { bytes, storedAt: new Date(this.#cloud.clock.now - (this.#cloud.clock.now % 1000)) });
    this.#cloud.emit("object", { bucket: Bucket, key: Key, before, after: bytes });
    return {};
  }

  GetObject({ Bucket, Key, Range }) {
    const { bytes } = this.#find(Bucket, Key, "NoSuchKey");
    const [first, last] = Range?.slice("bytes=".length).split("-").map(Number) ?? [0, bytes.length];
    limit(Range === undefined || (first <= last && first < bytes.length), `${Range} is not within ${Key}.`);
    return { Body: { transformToByteArray: async () => new Uint8Array(bytes.subarray(first, last + 1)) } };
  }

  HeadObject({ Bucket, Key }) {
    const { bytes, storedAt } = this.#find(Bucket, Key, "NotFound");
    return { ContentLength: bytes.length, LastModified: storedAt };
  }

  CreateMultipartUpload() {
    const UploadId = String(++this.#uploadsBegun);
    this.#uploads.set(UploadId, new Map());
    return { UploadId };
  }

  UploadPart({ UploadId, PartNumber, Body }) {
    this.#parts(UploadId).set(PartNumber, Buffer.from(Body));
    return { ETag: String(PartNumber) };
  }

  CompleteMultipartUpload({ Bucket, Key, UploadId, MultipartUpload }) {
    const parts = MultipartUpload.Parts.map(({ PartNumber }) => this.#parts(UploadId).get(PartNumber));
    limit(
      parts.slice(0, -1).every((part) => part.length >= 5 * 1024 ** 2),
      "A part is under 5 MiB.",
    );
    this.#uploads.delete(UploadId);
    return this.PutObject({ Bucket, Key, Body: Buffer.concat(parts) });
  }

  AbortMultipartUpload({ UploadId }) {
    this.#uploads.delete(UploadId);
    return {};
  }

  #parts(uploadId) {
    if (!this.#uploads.has(uploadId)) throw awsError("NoSuchUpload");
    return this.#uploads.get(uploadId);
  }

  #find(bucket, key, errorName) {
    const object = this.objects.get(`${bucket}/${key}`);
    if (object === undefined) throw awsError(errorName);
    return object;
  }
}
