// The `buffer` package converts text one byte at a time. Its UTF-8 conversions are replaced here with the browser's own.
import { Buffer } from "buffer/";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { fatal: true });
const namesUtf8 = (encoding: unknown): boolean => encoding === undefined || encoding === "utf8" || encoding === "utf-8";
const viewOf = (bytes: Uint8Array, start = 0, end = bytes.length): Uint8Array =>
  new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length).subarray(start, end);

const plain = { from: Buffer.from, toString: Buffer.prototype.toString, write: Buffer.prototype.write };

Object.assign(Buffer, {
  from(value: unknown, ...rest: unknown[]): Buffer {
    if (typeof value !== "string" || !namesUtf8(rest[0])) return Reflect.apply(plain.from, Buffer, [value, ...rest]);
    return Object.setPrototypeOf(encoder.encode(value), Buffer.prototype);
  },
});

Object.assign(Buffer.prototype, {
  toString(this: Buffer, encoding?: string, start?: number, end?: number): string {
    const bytes = viewOf(this, start, end);
    if (namesUtf8(encoding) || (encoding === "latin1" && isAscii(bytes))) return decoder.decode(bytes);
    return plain.toString.call(this, encoding, start, end);
  },
  write(this: Buffer, text: string, offset?: number, ...rest: unknown[]): number {
    if (rest.length > 0 || typeof offset !== "number") return Reflect.apply(plain.write, this, [text, offset, ...rest]);
    return encoder.encodeInto(text, viewOf(this, offset)).written;
  },
});

export { Buffer };

export function isAscii(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  let bits = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) bits |= view.getInt32(at, true);
  for (; at < length; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}
