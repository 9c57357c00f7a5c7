import { type ByteRange, MissingObject, type ObjectStore } from "./object-store.ts";

export class MemoryStore implements ObjectStore {
  readonly objects = new Map<string, Buffer>();

  async put(key: string, body: Uint8Array | string): Promise<void> {
    this.objects.set(key, Buffer.from(body));
  }

  async get(key: string, range?: ByteRange): Promise<Buffer> {
    const object = this.objects.get(key);
    if (object === undefined) throw new MissingObject(key);
    return range === undefined ? object : object.subarray(range.start, range.end);
  }

  async size(key: string): Promise<number> {
    return (await this.get(key)).length;
  }

  async putStream(key: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const parts: Uint8Array[] = [];
    for await (const chunk of chunks) parts.push(Buffer.from(chunk));
    this.objects.set(key, Buffer.concat(parts));
  }
}
