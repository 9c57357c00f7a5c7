import { Refusal } from "../core/refusal.ts";
import { detectUtf16 } from "./decode.ts";
import type { Input } from "./input.ts";
import { lineTooLong } from "./limits.ts";

/** The Latin-1 code of each byte of code page 037. The two sets hold the same 256 characters. */
const FROM_EBCDIC = Buffer.from(
  [
    "000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f",
    "80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a",
    "20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac",
    "2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22",
    "d8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4",
    "b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7",
    "7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff",
    "5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f",
  ].join(""),
  "hex",
);
const TO_EBCDIC = Buffer.from(FROM_EBCDIC.map((_, code) => FROM_EBCDIC.indexOf(code)));

const LINE_ENDS = /\r\n?|\n/;
/** EBCDIC's own NL is U+0085. U+008E is what an ASCII LF becomes, where a program added one after converting. */
const EBCDIC_LINE_ENDS = /\r[\n\x85\x8e]?|[\n\x85\x8e]/;
/** A transfer that converts EBCDIC often leaves its NL as NEL (U+0085), in Latin-1 or in UTF-8. */
const NEL = /\xc2?\x85/;
const NEL_LINE_ENDS = /\r\n?|\n|\xc2?\x85/;
const DESCRIPTOR_BYTES = 4;
const LONGEST_BLOCK = 32_760;
const BOM = "\xef\xbb\xbf";
/** Likewise, U+0092 is an ASCII Ctrl-Z after EBCDIC. */
const END_MARKS = { ascii: "\x1a", ebcdic: "\x1a\x92", "utf-16": "\x1a" };
const SLICE_BYTES = 64 * 1024;
const SNIFF_BYTES = 8 * 1024;
const HAS_WORD = /[0-9A-Za-z]/;

/** How a file of fixed-length records was saved. It is plain JSON. */
export interface FixedWidthShape {
  /** `ascii` is any file with one byte to a character that is not EBCDIC. */
  readonly encoding: "ascii" | "ebcdic" | "utf-16";
  /** The first line end, decoded. Empty if the records follow one another without any. */
  readonly lineEnd: string;
}

export interface FixedWidthRecord {
  /** The line in an editor or, where there are no line ends, the record's number. */
  readonly line: number;
  /**
   * The text has one character for each byte sent, and is neither padded nor cut, so `text.length` is its length as
   * sent.
   */
  readonly text: string;
}

function translate(bytes: Buffer, table: Buffer): Buffer {
  const translated = Buffer.allocUnsafe(bytes.length);
  for (let at = 0; at < bytes.length; at++) translated[at] = table[bytes[at] as number] as number;
  return translated;
}

/** Records are mostly digits, capitals and blanks, and EBCDIC has those where ASCII has next to nothing. */
function isEbcdic(head: Buffer): boolean {
  const start = translate(head.subarray(0, 4096), FROM_EBCDIC).toString("latin1");
  // A COBOL program may fill what it does not use with low-values, which are NUL in either encoding.
  const filled = start.replaceAll("\0", "");
  return filled.replace(/[^0-9A-Z ]+/g, "").length > filled.length * 0.6;
}

/** A mainframe's descriptor word is two bytes of length, which count the word itself, and then two zeros. */
function describedLength(head: Buffer, at: number): number | undefined {
  if (at + DESCRIPTOR_BYTES >= head.length || head.readUInt16BE(at + 2) !== 0) return undefined;
  const length = head.readUInt16BE(at);
  return length > DESCRIPTOR_BYTES && length <= LONGEST_BLOCK ? length : undefined;
}

/** Whether each record, or each block of them, starts with a descriptor word that leads to the next. */
function hasDescriptorWords(head: Buffer, width: number): boolean {
  const isBlocked = (describedLength(head, DESCRIPTOR_BYTES) ?? Number.POSITIVE_INFINITY) < width * 2;
  const first = describedLength(head, isBlocked ? DESCRIPTOR_BYTES : 0);
  if (first === undefined || first >= width * 2) return false;
  const next = describedLength(head, 0);
  return next !== undefined && (next === head.length || describedLength(head, next) !== undefined);
}

/**
 * The byte of NEL is also Windows' ellipsis and a part of UTF-8 letters, so it counts as a line end only where records
 * end.
 */
function nelLineEnd(text: string, width: number): string | undefined {
  const nel = NEL.exec(text)?.[0];
  if (nel === undefined) return undefined;
  const body = text.replace(/[\r\n]+$/, "");
  if (LINE_ENDS.test(body)) return undefined;
  const lengths = body.split(NEL).map(({ length }) => length);
  const endsRecords = lengths[0] === width || lengths.at(-1) === 0 || lengths.length > 2;
  return endsRecords && lengths.every((length) => length < width * 2) ? nel : undefined;
}

export function decodeBytes(bytes: Buffer, encoding: FixedWidthShape["encoding"]): string {
  return (encoding === "ebcdic" ? translate(bytes, FROM_EBCDIC) : bytes).toString("latin1");
}

/** Encodes text for a returned file: as EBCDIC if that was sent, and otherwise as Latin-1. */
export function encodeFixedWidth(text: string, encoding: FixedWidthShape["encoding"]): Buffer {
  const bytes = Buffer.from(encoding === "utf-16" ? text.replace(/[\u0100-\uffff]/g, "?") : text, "latin1");
  return encoding === "ebcdic" ? translate(bytes, TO_EBCDIC) : bytes;
}

/** Cuts text into records, and gives the same ones however the text is divided. */
class Cutter {
  private line = 0;
  private rest = "";
  private readonly shape: FixedWidthShape;
  private readonly width: number;
  private readonly notices: Set<string>;

  constructor(shape: FixedWidthShape, width: number, notices: Set<string>) {
    this.shape = shape;
    this.width = width;
    this.notices = notices;
  }

  cut(piece: string, isLast: boolean, maxLineBytes: number): FixedWidthRecord[] {
    const text = this.rest + piece;
    // A final CR is held back, since the next piece may start with its LF.
    const waiting = !isLast && text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - waiting.length).split(lineEndsOf(this.shape));
    const records: FixedWidthRecord[] = [];
    const unfinished = isLast ? "" : (lines.pop() ?? "");
    if (this.shape.lineEnd === "") {
      for (const line of lines) this.cutRun(line, 0, records);
      this.rest = this.cutRun(unfinished, this.width * 2, records) + waiting;
      return records;
    }
    for (const line of lines) {
      this.line++;
      if (line.length > maxLineBytes) throw lineTooLong(this.line, maxLineBytes);
      const record = this.dropEndMarks(line.slice(this.skipMarks(line, 0)));
      if (!this.isBlank(record)) records.push({ line: this.line, text: record });
      else if (!isLast) this.notices.add("Blank lines were skipped.");
    }
    if (unfinished.length > maxLineBytes) throw lineTooLong(this.line + 1, maxLineBytes);
    this.rest = unfinished + waiting;
    return records;
  }

  /** Cuts records from text with no line end until at most `keep` characters are left, and returns those. */
  private cutRun(run: string, keep: number, records: FixedWidthRecord[]): string {
    let at = this.skipMarks(run, 0);
    for (; run.length - at > keep; at = this.skipMarks(run, at + this.width)) {
      const text = this.dropEndMarks(run.slice(at, at + this.width));
      this.line++;
      if (!this.isBlank(text)) records.push({ line: this.line, text });
    }
    return run.slice(at);
  }

  /** Skips the marks at the start or end of a file, also of one that was joined to another. */
  private skipMarks(text: string, from: number): number {
    for (let at = from; ; ) {
      if (text.startsWith(BOM, at)) {
        this.notices.add("A byte-order mark was ignored.");
        at += BOM.length;
      } else if (this.isEndMark(text, at)) at++;
      else return at;
    }
  }

  private isBlank(text: string): boolean {
    if (/[^ \t\0]/.test(text)) return false;
    if (text.includes("\0")) this.notices.add("NUL padding was ignored.");
    return true;
  }

  private dropEndMarks(text: string): string {
    let end = text.length;
    while (this.isEndMark(text, end - 1)) end--;
    return text.slice(0, end);
  }

  private isEndMark(text: string, at: number): boolean {
    const character = text[at];
    if (character === undefined || !END_MARKS[this.shape.encoding].includes(character)) return false;
    this.notices.add("An end-of-file mark (Ctrl-Z) was ignored.");
    return true;
  }
}

function lineEndsOf({ encoding, lineEnd }: FixedWidthShape): RegExp {
  if (encoding === "ebcdic") return EBCDIC_LINE_ENDS;
  return NEL.test(lineEnd) ? NEL_LINE_ENDS : LINE_ENDS;
}

export interface Sniffed {
  readonly shape: FixedWidthShape;
  /** Returns the records in the file's head, or at most `most` of them. The head's last record may be cut short. */
  first(most?: number): FixedWidthRecord[];
}

/**
 * Works out from a file's head how it was saved, and reads its first records. Throws a `Refusal` if it has descriptor
 * words.
 */
export function sniffFixedWidth(input: Input, width: number): Sniffed {
  if (hasDescriptorWords(input.head, width))
    throw new Refusal(
      "descriptor-words",
      "Each record starts with a mainframe's four-byte record descriptor word (RDW), as in a variable-length data set. " +
        "Transfer the file without them (NORDW in FTP), from a fixed-length data set (RECFM=FB) or as text.",
    );
  const single = isEbcdic(input.head) ? "ebcdic" : "ascii";
  const encoding = detectUtf16(input.head) === undefined ? single : "utf-16";
  const text = encoding === "utf-16" ? input.headText : decodeBytes(input.head, encoding);
  const nel = encoding === "ebcdic" ? undefined : nelLineEnd(text, width);
  const lineEnds = lineEndsOf({ encoding, lineEnd: nel ?? "" });
  const lineEnd = lineEnds.exec(text)?.[0];
  const isShort = (line: string): boolean => line.length < width * 2 && HAS_WORD.test(line);
  // Records without line ends often get one at the very end, from an editor or a transfer.
  const runTogether = lineEnd === undefined || (HAS_WORD.test(text) && !text.split(lineEnds).some(isShort));
  const shape: FixedWidthShape = { encoding, lineEnd: runTogether ? "" : lineEnd };

  const first = (most = Number.POSITIVE_INFINITY): FixedWidthRecord[] => {
    const cutter = new Cutter(shape, width, new Set());
    const records: FixedWidthRecord[] = [];
    for (let at = 0; at < text.length && records.length < most; at += SNIFF_BYTES)
      records.push(
        ...cutter.cut(text.slice(at, at + SNIFF_BYTES), at + SNIFF_BYTES >= text.length, Number.POSITIVE_INFINITY),
      );
    return records.slice(0, most);
  };
  return { shape, first };
}

async function* pieces(input: Input, encoding: FixedWidthShape["encoding"]): AsyncGenerator<string> {
  if (encoding === "utf-16") return yield* input.text();
  for await (const chunk of input.bytes()) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      yield decodeBytes(chunk.subarray(at, at + SLICE_BYTES), encoding);
    }
  }
}

/**
 * Streams every record of a file, a block at a time, without the blank lines. Throws a `Refusal` at a line past the
 * limit.
 */
export async function* readFixedWidth(
  input: Input,
  width: number,
  maxLineBytes: number,
): AsyncGenerator<readonly FixedWidthRecord[]> {
  const { shape } = sniffFixedWidth(input, width);
  if (shape.encoding === "ebcdic") input.notices.add("The file was read as EBCDIC (code page 037).");
  if (shape.lineEnd === "") {
    input.notices.add(`The file has no line ends. It was cut every ${width} bytes, and a line is a record's number.`);
  } else if (shape.lineEnd === "\r\n") input.notices.add("Windows line ends (CRLF) were accepted.");
  else if (shape.lineEnd === "\r") input.notices.add("A lone carriage return (CR) was taken as a line end.");
  else if (shape.encoding !== "ebcdic" && NEL.test(shape.lineEnd))
    input.notices.add("The next-line character (NEL, U+0085) was taken as a line end.");
  const cutter = new Cutter(shape, width, input.notices);
  for await (const piece of pieces(input, shape.encoding)) yield cutter.cut(piece, false, maxLineBytes);
  yield cutter.cut("", true, maxLineBytes);
}
