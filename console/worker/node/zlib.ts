const SLICES = 8;
/** The tables of the slicing-by-eight method, one after another. */
const TABLE = new Int32Array(256 * SLICES);
const entry = (slice: number, byte: number): number => TABLE[slice * 256 + (byte & 0xff)] as number;
for (let byte = 0; byte < 256; byte++) {
  let sum = byte;
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? 0xedb88320 ^ (sum >>> 1) : sum >>> 1;
  TABLE[byte] = sum;
}
for (let at = 256; at < TABLE.length; at++) {
  const before = TABLE[at - 256] as number;
  TABLE[at] = entry(0, before) ^ (before >>> 8);
}

export function crc32(bytes: Uint8Array, start = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  let sum = ~start;
  let at = 0;
  for (; at + SLICES <= length; at += SLICES) {
    const low = sum ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    sum = entry(7, low) ^ entry(6, low >>> 8) ^ entry(5, low >>> 16) ^ entry(4, low >>> 24);
    sum ^= entry(3, high) ^ entry(2, high >>> 8) ^ entry(1, high >>> 16) ^ entry(0, high >>> 24);
  }
  for (; at < length; at++) sum = entry(0, sum ^ view.getUint8(at)) ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** This stands in for one of zlib's streams. `pipeline` in stream.ts runs it. */
export interface Codec {
  readonly stream: CompressionStream | DecompressionStream;
  /** A browser does not say what is wrong with an archive, so this is said of any fault. */
  readonly fault: string;
  bytesWritten: number;
}

export function createGunzip(): Codec {
  const fault = "or it is several archives joined, which a browser cannot unpack";
  return { stream: new DecompressionStream("gzip"), fault, bytesWritten: 0 };
}

export function createInflateRaw(): Codec {
  return { stream: new DecompressionStream("deflate-raw"), fault: "its data cannot be unpacked", bytesWritten: 0 };
}

export function createGzip(): Codec {
  return { stream: new CompressionStream("gzip"), fault: "It cannot be packed.", bytesWritten: 0 };
}
