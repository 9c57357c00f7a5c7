import { Refusal } from "../core/refusal.ts";

interface Signature {
  /** Matches the first bytes, read as Latin-1. */
  readonly pattern: RegExp;
  readonly code: string;
  readonly message: string;
}

const SAVE_AS_TEXT =
  "Save the sheet as CSV or delimited text, with its columns formatted as text to keep leading zeros.";
const REPACK = "Send the data file itself, or pack it alone with zip or gzip.";
const WORKBOOK = `The file is a spreadsheet workbook or another office document. ${SAVE_AS_TEXT}`;

function signature(code: string, pattern: string, message: string): Signature {
  return { code, pattern: new RegExp(`^(?:${pattern})`, "s"), message };
}

const ZIP = "PK(?:\x03\x04|\x05\x06|\x07\x08)";
const GZIP = "\x1f\x8b";
const ZIP_START = new RegExp(`^${ZIP}`);

/** People send these kinds of file by mistake. */
const NOT_DATA: readonly Signature[] = [
  signature("workbook", "\xd0\xcf\x11\xe0", WORKBOOK),
  signature("workbook", '.{0,200}<\\?mso-application progid="Excel', WORKBOOK),
  signature("pdf", "(?:\xef\xbb\xbf)?\\s*%PDF-", "The file is a PDF. Send the data file that it was printed from."),
  signature("not-text", "\\{\\\\rtf", "The file is a rich text (RTF) document. Save it as plain text."),
  signature("not-text", "\x89PNG|\xff\xd8\xff|GIF8[79]a", "The file is an image. Send the data file itself."),
  signature("not-text", "\xff\xfe\0\0|\0\0\xfe\xff", "The file is encoded as UTF-32. Save it as UTF-8."),
  signature("encrypted-archive", "-----BEGIN PGP MESSAGE", "The file is encrypted with PGP. Decrypt it first."),
  signature("unsupported-archive", "7z\xbc\xaf", `The file is a 7-Zip archive. ${REPACK}`),
  signature("unsupported-archive", "Rar!\x1a", `The file is a RAR archive. ${REPACK}`),
  signature("unsupported-archive", "BZh[1-9]1AY&SY", `The file is a bzip2 archive. ${REPACK}`),
  signature("unsupported-archive", "\xfd7zXZ", `The file is an xz archive. ${REPACK}`),
  signature("unsupported-archive", "\\(\xb5/\xfd", `The file is a Zstandard archive. ${REPACK}`),
  signature("unsupported-archive", ".{257}ustar(?:\0|  \0)", `The file is a tar archive. ${REPACK}`),
  signature("workbook", `${ZIP}.{26}(?:\\[Content_Types\\]|mimetype|_rels/|docProps/|xl/)`, WORKBOOK),
  signature("unsupported-archive", `${ZIP}|${GZIP}`, `The archive holds another archive. ${REPACK}`),
];

export function isZip(head: Buffer): boolean {
  return ZIP_START.test(head.toString("latin1", 0, 4));
}

export function isGzip(head: Buffer): boolean {
  return head.toString("latin1", 0, 2) === GZIP;
}

export function workbookRefusal(): Refusal {
  return new Refusal("workbook", WORKBOOK);
}

/** Throws if these bytes, already unpacked, start a kind of file that holds no records. */
export function refuseOtherKinds(head: Buffer): void {
  const start = head.toString("latin1", 0, 512);
  const kind = NOT_DATA.find(({ pattern }) => pattern.test(start));
  if (kind !== undefined) throw new Refusal(kind.code, kind.message);
}
