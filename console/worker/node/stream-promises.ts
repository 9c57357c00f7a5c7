import { pipeline as through } from "./stream.ts";
import type { Codec } from "./zlib.ts";

type Chunks = AsyncIterable<Uint8Array>;

export function pipeline<T>(chunks: Chunks, codec: Codec, consume: (output: Chunks) => Promise<T>): Promise<T> {
  return consume(through(chunks, codec));
}

export async function buffer(chunks: Chunks): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(Buffer.from(chunk));
  return Buffer.concat(parts);
}
