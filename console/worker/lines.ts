// Mending a line changes that line's bytes alone. The file keeps its encoding and its line ends.
import { isUtf8 } from "node:buffer";
import { Refusal } from "../../lib/core/refusal.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { RECORD_LENGTH as DAS_WIDTH } from "../../lib/formats/das/layouts/layout.ts";
import { RECORD_LENGTH as SRF_WIDTH } from "../../lib/formats/srf/read/recognise.ts";
import { detectUtf16 } from "../../lib/input/decode.ts";
import { sniffFixedWidth } from "../../lib/input/fixed-width.ts";
import { openInput } from "../../lib/input/open.ts";
import { blobOf, blobSource, gather } from "./blobs.ts";

const LF = 0x0a;
const CR = 0x0d;
const LONGEST_LINE = 5000;
const MOST_RELATED = 40;
const [LINES_BEFORE, LINES_AFTER] = [3, 20];
/** The width of a record in each format whose columns are bytes. */
const WIDTHS: Readonly<Record<string, number>> = { das: DAS_WIDTH, srf: SRF_WIDTH };
const UNDER_WINDOWS = new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

interface Lines {
  /** The file, unpacked. */
  readonly blob: Blob;
  readonly bytes: Buffer;
  readonly utf16: ReturnType<typeof detectUtf16>;
  readonly fixedWidth: boolean;
}

/** A line's bytes run from `start` to `end`, and those of its line end from there to `next`. */
interface Span {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly next: number;
}

export interface FileOfFormat {
  readonly file: Blob;
  readonly format: string;
}

const notEditable = (why: string): Refusal =>
  new Refusal("not-editable", `${why} Mend it in the program that wrote it, and check it again.`);

async function open({ file, format }: FileOfFormat): Promise<Lines> {
  const input = await openInput(blobSource(file), DEFAULT_SETTINGS);
  const width = WIDTHS[format];
  const shape = width === undefined ? undefined : sniffFixedWidth(input, width).shape;
  if (shape?.encoding === "ebcdic") throw notEditable("A file in EBCDIC cannot be mended here.");
  if (shape && !/^[\r\n]/.test(shape.lineEnd))
    throw notEditable("A file without ordinary line ends cannot be mended here.");
  const blob = await gather(input.bytes());
  const bytes = Buffer.from(await blob.arrayBuffer());
  return { blob, bytes, utf16: detectUtf16(input.head), fixedWidth: shape !== undefined };
}

/** Goes through the lines as an editor numbers them. */
function* spansOf({ bytes, utf16 }: Lines): Generator<Span> {
  const step = utf16 ? 2 : 1;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const last = bytes.length - (bytes.length % step);
  const unitAt = (at: number): number => (utf16 ? view.getUint16(at, utf16 === "utf-16le") : view.getUint8(at));
  const byteOrderMark = utf16 ? unitAt(0) === 0xfeff && 2 : bytes.toString("hex", 0, 3) === "efbbbf" && 3;
  for (let line = 1, start = byteOrderMark || 0; start < last; line++) {
    let end = start;
    while (end < last && unitAt(end) !== LF && unitAt(end) !== CR) end += step;
    const isCrLf = end + step < last && unitAt(end) === CR && unitAt(end + step) === LF;
    const next = Math.min(last, end + (isCrLf ? 2 * step : step));
    yield { line, start, end, next };
    start = next;
  }
}

function encodingOf({ bytes, utf16, fixedWidth }: Lines, { start, end }: Span): string {
  return utf16 ?? (!fixedWidth && isUtf8(bytes.subarray(start, end)) ? "utf-8" : "windows-1252");
}

function encode(text: string, encoding: string, line: number): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const lacking = [...text].find((character) => !UNDER_WINDOWS.includes(character));
  if (lacking) throw new Refusal("bad-character", `Line ${line} is in Windows-1252, which has no "${lacking}".`);
  return Buffer.from([...text].map((character) => UNDER_WINDOWS.indexOf(character)));
}

export interface Line {
  readonly line: number;
  readonly text: string;
}

/** Gives the line asked for, and then those that belong with it: in PASS its policy's, and otherwise its neighbours. */
export async function readLines(
  request: FileOfFormat & { readonly line: number; readonly policy: string },
): Promise<Line[]> {
  const lines = await open(request);
  const { bytes, utf16 } = lines;
  // Any encoding spells a key's plain characters alike, so a search for them picks out the few lines worth decoding.
  const plain = request.policy.split(/[^ -~]/).reduce((a, b) => (b.length > a.length ? b : a));
  const key = encode(plain, utf16 ?? "utf-8", request.line);
  const lineOf = (span: Span): Line => {
    const decoder = new TextDecoder(encodingOf(lines, span), { ignoreBOM: true });
    return { line: span.line, text: decoder.decode(bytes.subarray(span.start, span.end)) };
  };
  let keyAt = -1;
  const belongs = (span: Span): boolean => {
    if (request.format !== "pass" || key.length === 0)
      return span.line >= request.line - LINES_BEFORE && span.line <= request.line + LINES_AFTER;
    if (keyAt < span.start) {
      const found = bytes.indexOf(key, span.start);
      keyAt = found < 0 ? bytes.length : found;
    }
    return (
      keyAt < span.end &&
      lineOf(span)
        .text.split(/\s*["|,;\t]\s*/)
        .includes(request.policy)
    );
  };
  let own: Line | undefined;
  const related: Line[] = [];
  for (const span of spansOf(lines)) {
    if (span.end - span.start > LONGEST_LINE) continue;
    if (span.line === request.line) own = lineOf(span);
    else if (related.length < MOST_RELATED && belongs(span)) related.push(lineOf(span));
  }
  if (own === undefined) throw notEditable("The line is too long to mend here.");
  return [own, ...related];
}

/** Returns the file, unpacked, with each edited line replaced. An edit may hold several lines. */
export async function applyEdits(
  request: FileOfFormat & { readonly edits: ReadonlyMap<number, string> },
): Promise<Blob> {
  const lines = await open(request);
  const parts: Blob[] = [];
  let copied = 0;
  for (const span of spansOf(lines)) {
    const text = request.edits.get(span.line);
    if (text === undefined) continue;
    const encoding = encodingOf(lines, span);
    const lineEnd = new TextDecoder(encoding).decode(lines.bytes.subarray(span.end, span.next)) || "\n";
    parts.push(
      lines.blob.slice(copied, span.start),
      blobOf(encode(text.replaceAll("\n", lineEnd), encoding, span.line)),
    );
    copied = span.end;
  }
  return new Blob([...parts, lines.blob.slice(copied)]);
}
