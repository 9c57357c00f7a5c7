import { isAscii, isUtf8 } from "node:buffer";

const LF = 0x0a;
const CR = 0x0d;
const CTRL_Z = 0x1a;
/** Text is made in pieces of about this size, which the garbage collector frees cheaply. */
const SLICE_BYTES = 64 * 1024;
/** A longer line, such as a whole XML document, is decoded in stretches of this size. */
const STRETCH_BYTES = 256 * 1024;
const UTF8_BOM = Buffer.from("\uFEFF");
const NOT_AFTER_TEXT = "(?<![^\\r\\n])";
const NOT_BEFORE_TEXT = "(?![^\\r\\n])";
/** Matches a byte-order mark or Ctrl-Z where a file started or ended, perhaps before it was joined to another. */
const FILE_MARKS = new RegExp(`${NOT_AFTER_TEXT}[\uFEFF\x1a]+|(?<!\x1a)\x1a+${NOT_BEFORE_TEXT}`, "g");

export type Utf16 = "utf-16le" | "utf-16be";
type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Detects UTF-16 by its byte-order mark, or else by the zero byte that is half of every ASCII character. */
export function detectUtf16(head: Buffer): Utf16 | undefined {
  const padded = head.subarray(0, 4096);
  const units = Math.min(padded.length, lengthBeforeNuls(padded) + 1) >> 1;
  if (units === 0) return undefined;
  if (head.readUInt16LE(0) === 0xfeff) return "utf-16le";
  if (head.readUInt16BE(0) === 0xfeff) return "utf-16be";
  if (!head.subarray(0, units * 2).includes(0)) return undefined;
  const isAsciiUnit = (unit: number): number => Number(unit >= 0x09 && unit < 0x7f);
  let little = 0;
  let big = 0;
  for (let unit = 0; unit < units; unit++) {
    little += isAsciiUnit(head.readUInt16LE(unit * 2));
    big += isAsciiUnit(head.readUInt16BE(unit * 2));
  }
  if (Math.max(little, big) < units * 0.75) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

/**
 * Bytes as text. Each line is UTF-8 if it can be and Windows-1252 if not, so the first accent may come anywhere.
 * A piece ends with a whole line end, unless it is the last or a stretch of a very long line.
 */
export async function* decode(chunks: Chunks, utf16: Utf16 | undefined, notices: Set<string>): AsyncGenerator<string> {
  if (utf16 !== undefined) {
    notices.add(`The file was read as UTF-16, ${utf16 === "utf-16le" ? "little" : "big"}-endian.`);
  }
  for await (const piece of wholeLines(withoutPadding(utf16 === undefined ? chunks : toUtf8(chunks, utf16), notices))) {
    let text: string;
    if (isAscii(piece)) text = piece.toString("latin1");
    else if (isUtf8(piece)) text = piece.toString("utf8");
    else text = decodeEachLine(piece, notices);
    yield text.includes("\x1a") || text.includes("\uFEFF") ? dropFileMarks(text, notices) : text;
  }
}

function lengthBeforeNuls(bytes: Buffer): number {
  return bytes.findLastIndex((byte) => byte !== 0) + 1;
}

/** Drops the NUL bytes with which some systems fill a file's last block. NULs that anything follows are kept. */
async function* withoutPadding(chunks: Chunks, notices: Set<string>): AsyncGenerator<Buffer> {
  let held = 0;
  for await (const chunk of chunks) {
    const end = lengthBeforeNuls(chunk);
    for (; end > 0 && held > 0; held -= Math.min(held, SLICE_BYTES)) yield Buffer.alloc(Math.min(held, SLICE_BYTES));
    if (end > 0) yield chunk.subarray(0, end);
    held += chunk.length - end;
  }
  if (held > 0) notices.add("NUL bytes that pad the end of the file were ignored.");
}

async function* toUtf8(chunks: Chunks, encoding: Utf16): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  let size = 0;
  let lastByte: number | undefined;
  for await (const chunk of chunks) {
    size += chunk.length;
    lastByte = chunk.at(-1) ?? lastByte;
    yield Buffer.from(decoder.decode(chunk, { stream: true }));
  }
  // The DOS copy command adds its one-byte Ctrl-Z whatever the encoding.
  yield size % 2 === 1 && lastByte === CTRL_Z ? Buffer.of(CTRL_Z) : Buffer.from(decoder.decode());
}

/** Where a line is cut depends only on the line, never on how the bytes arrived. */
async function* wholeLines(chunks: Chunks): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      // Only a line that began in an earlier chunk is copied.
      rest =
        rest.length <= at
          ? chunk.subarray(at - rest.length, at + SLICE_BYTES)
          : Buffer.concat([rest, chunk.subarray(at, at + SLICE_BYTES)]);
      const stretch = firstStretch(rest);
      if (stretch > 0) yield rest.subarray(0, stretch);
      rest = rest.subarray(stretch);
      const afterLf = rest.lastIndexOf(LF) + 1;
      // A final CR is held back, since the next chunk may start with its LF.
      const end = afterLf + rest.subarray(afterLf, -1).lastIndexOf(CR) + 1;
      if (end > 0) yield rest.subarray(0, end);
      rest = rest.subarray(end);
    }
  }
  if (rest.length > 0) yield rest;
}

/** Returns how many bytes to cut from a first line that is too long to decode whole, and 0 for any other line. */
function firstStretch(bytes: Buffer): number {
  if (bytes.length <= STRETCH_BYTES) return 0;
  const stretch = bytes.subarray(0, STRETCH_BYTES + 1);
  if (stretch.includes(LF) || stretch.includes(CR)) return 0;
  let end = STRETCH_BYTES;
  const continuesCharacter = (): boolean => (bytes.readUInt8(end) & 0xc0) === 0x80;
  while (end > STRETCH_BYTES - 3 && continuesCharacter()) end--;
  return end;
}

/**
 * These are the characters of bytes 0x80 to 0x9F; the rest are as in Latin-1. Some versions of Node's TextDecoder read
 * them all as Latin-1.
 */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

function decodeEachLine(piece: Buffer, notices: Set<string>): string {
  notices.add("Lines that are not valid UTF-8 were read as Windows-1252.");
  return piece.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    if (!/[\x80-\xff]/.test(line)) return line;
    const bytes = Buffer.from(line, "latin1");
    if (isUtf8(bytes)) return bytes.toString("utf8");
    const mark = UTF8_BOM.equals(bytes.subarray(0, UTF8_BOM.length)) ? UTF8_BOM.length : 0;
    return bytes.toString("utf8", 0, mark) + fromWindows1252(line.slice(mark));
  });
}

function dropFileMarks(text: string, notices: Set<string>): string {
  return text.replace(FILE_MARKS, (marks) => {
    if (marks.includes("\uFEFF")) notices.add("A byte-order mark was ignored.");
    if (marks.includes("\x1a")) notices.add("An end-of-file mark (Ctrl-Z) was ignored.");
    return "";
  });
}
