/** A range covers the bytes from `start` up to but not including `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** The stages keep what they pass on in an object store: S3 in the service, and a folder or memory in `winnow check`. */
export interface ObjectStore {
  /** The caller may reuse `body` once this has resolved. */
  put(key: string, body: Uint8Array | string): Promise<void>;
  /**
   * Reads an object, or throws `MissingObject`. A range must lie within the object. A store may read it into `room`, to
   * avoid allocating a
   * buffer.
   */
  get(key: string, range?: ByteRange, room?: Buffer): Promise<Buffer>;
  /** Returns an object's size in bytes, or throws `MissingObject`. */
  size(key: string): Promise<number>;
  /** Stores an object of any size in bounded memory, whole or not at all. A chunk may be reused once the next is asked for. */
  putStream(key: string, chunks: AsyncIterable<Uint8Array>): Promise<void>;
}

export class MissingObject extends Error {
  override readonly name = "MissingObject";

  constructor(key: string, options?: ErrorOptions) {
    super(`The object ${key} does not exist.`, options);
  }
}

export async function getJson<T>(store: ObjectStore, key: string): Promise<T> {
  return JSON.parse((await store.get(key)).toString("utf8")) as T;
}

export function putJson(store: ObjectStore, key: string, value: unknown): Promise<void> {
  return store.put(key, JSON.stringify(value));
}
