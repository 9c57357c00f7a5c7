import { awsError, connectionReset, limit } from "./errors.ts";

/** The part of S3 that Winnow uses. Objects are named `bucket/key`. */
export class S3 {
  objects = new Map();
  #uploads = new Map();
  #uploadsBegun = 0;
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
  }

  PutObject({ Bucket, Key, Body, IfNoneMatch, Metadata = {} }, at = this.#cloud.clock.now) {
    const name = `${Bucket}/${Key}`;
    const before = this.objects.get(name)?.bytes;
    limit(Buffer.byteLength(Key) <= 1024, "An object's key is too long.");
    if (IfNoneMatch === "*" && before !== undefined) throw awsError("PreconditionFailed");
    const bytes = Buffer.from(Body);
    this.objects.set(name, { bytes, Metadata, storedAt: new Date(at - (at % 1000)) });
    this.#cloud.emit("object", { bucket: Bucket, key: Key, before, after: bytes });
    return {};
  }

  GetObject({ Bucket, Key, Range }) {
    const { bytes } = this.#find(Bucket, Key, "NoSuchKey");
    const [first, last] = Range?.slice("bytes=".length).split("-").map(Number) ?? [0, bytes.length];
    limit(Range === undefined || (first <= last && first < bytes.length), `${Range} is not within ${Key}.`);
    // The SDK has returned by the time that the body is read, so it retries nothing that goes wrong there.
    const isCut = this.#cloud.fault("cutBody");
    const transformToByteArray = async () => {
      if (isCut) throw connectionReset(`${Key} was found, but its body was cut.`);
      return new Uint8Array(bytes.subarray(first, last + 1));
    };
    return { Body: { transformToByteArray } };
  }

  HeadObject({ Bucket, Key }) {
    const { bytes, storedAt, Metadata } = this.#find(Bucket, Key, "NotFound");
    return { ContentLength: bytes.length, LastModified: storedAt, Metadata };
  }

  ListObjectsV2({ Bucket, Prefix = "", Delimiter, StartAfter = "", ContinuationToken = StartAfter, MaxKeys = 1000 }) {
    const folderOf = (key) => {
      const end = Delimiter === undefined ? -1 : key.indexOf(Delimiter, Prefix.length);
      return end < 0 ? undefined : key.slice(0, end + Delimiter.length);
    };
    const start = `${Bucket}/${Prefix}`;
    const keys = [...this.objects.keys()]
      .filter((name) => name.startsWith(start))
      .map((name) => name.slice(Bucket.length + 1));
    const all = [...new Set(keys.map((key) => folderOf(key) ?? key))].filter((each) => each > ContinuationToken).sort();
    const page = all.slice(0, this.#cloud.fault("shortPage") ? 1 : Math.min(MaxKeys, 1000));
    const IsTruncated = page.length < all.length;
    const describe = (Key) => {
      const { bytes, storedAt } = this.#find(Bucket, Key);
      return { Key, Size: bytes.length, LastModified: storedAt };
    };
    // S3 leaves out a list that would be empty.
    const unlessEmpty = (list) => (list.length === 0 ? undefined : list);
    return {
      Contents: unlessEmpty(page.filter((each) => !folderOf(each)).map(describe)),
      CommonPrefixes: unlessEmpty(page.filter(folderOf).map((folder) => ({ Prefix: folder }))),
      IsTruncated,
      NextContinuationToken: IsTruncated ? page.at(-1) : undefined,
    };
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
