import type { Codec } from "./zlib.ts";

/** Passes the chunks through the codec. A fault of the codec has a code as zlib's do, and one of the source does not. */
export async function* pipeline(chunks: AsyncIterable<Uint8Array>, codec: Codec): AsyncGenerator<Buffer> {
  const input = chunks[Symbol.asyncIterator]();
  let sourceFault: unknown;
  const source = new ReadableStream<BufferSource>({
    async pull(controller) {
      const next = await input.next().catch((fault) => {
        sourceFault = fault;
        throw fault;
      });
      if (next.done) return controller.close();
      codec.bytesWritten += next.value.length;
      controller.enqueue(new Uint8Array(next.value));
    },
  });
  const output = source.pipeThrough(codec.stream).getReader();
  try {
    for (let next = await output.read(); !next.done; next = await output.read())
      yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length);
  } catch (cause) {
    throw sourceFault ?? Object.assign(new Error(codec.fault, { cause }), { code: "Z_DATA_ERROR" });
  } finally {
    output.cancel().catch(() => undefined);
  }
}

/** yauzl derives classes from these as it loads. Winnow uses it only to read a zip's index, and so makes none. */
export function Readable(): never {
  throw new Error("The browser has none of Node's streams.");
}
export { Readable as PassThrough, Readable as Transform, Readable as Writable };
