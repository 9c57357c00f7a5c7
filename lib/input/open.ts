import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import { decode, detectUtf16 } from "./decode.ts";
import type { ByteSource, Input } from "./input.ts";
import { tooLarge } from "./limits.ts";
import { splitLines } from "./lines.ts";
import { isGzip, isZip, refuseOtherKinds } from "./signatures.ts";
import { type Contents, HEAD_BYTES, readHead, readRange } from "./source.ts";

export { bufferSource } from "./source.ts";

/** A data file, and its name if it came out of a zip. */
export interface Member extends Contents {
  readonly name?: string;
}

const NAMES_SHOWN = 5;
const NOTHING_BUT_BLANKS = /^[\s|,;\0]*$/;

/** Opens a file that holds one batch. Throws a `Refusal` if it cannot be one. */
export async function openInput(source: ByteSource, settings: Settings): Promise<Input> {
  const members = await listMembers(source);
  const [only] = members;
  if (only === undefined) throw new Refusal("empty-file", "The zip archive is empty: it holds no data file.");
  if (members.length === 1) return openMember(only, settings);
  const names = members.slice(0, NAMES_SHOWN).map(({ name }) => name);
  if (members.length > NAMES_SHOWN) names.push("and more");
  throw new Refusal(
    "several-files",
    `The zip archive holds several files (${names.join(", ")}). Send one data file at a time.`,
  );
}

/**
 * Lists the data files in an archive, or else the source itself. The code for archives is loaded only when there is
 * one.
 */
export async function listMembers(source: ByteSource): Promise<Member[]> {
  const magic = source.size === 0 ? Buffer.alloc(0) : await source.read(0, Math.min(source.size, 4));
  if (isZip(magic)) return (await import("./zip.ts")).listZip(source);
  if (!isGzip(magic)) return [{ size: source.size, chunks: (reusing) => readRange(source, 0, source.size, reusing) }];
  const { gunzip } = await import("./inflate.ts");
  return [{ packing: "The file is a gzip archive, and was unpacked.", chunks: () => gunzip(source) }];
}

export async function openMember(member: Member, settings: Settings): Promise<Input> {
  if ((member.size ?? 0) > settings.maxUnpackedBytes) throw tooLarge(settings.maxUnpackedBytes);
  if (member.packing !== undefined) await proveArchive(member, settings.maxUnpackedBytes);
  const head = await readHead(member.chunks());
  refuseOtherKinds(head);

  const utf16 = detectUtf16(head);
  let headText = "";
  // The notices of this decoding are dropped, because a binary format never reads its file as text.
  for await (const piece of decode([head], utf16, new Set())) headText += piece;
  if (head.length < HEAD_BYTES && NOTHING_BUT_BLANKS.test(headText)) {
    throw new Refusal("empty-file", "The file is empty: it holds no records.");
  }

  const notices = new Set(member.packing === undefined ? [] : [member.packing]);
  const text = (): AsyncIterable<string> => decode(member.chunks(true), utf16, notices);
  return {
    head,
    headText,
    notices,
    bytes: () => member.chunks(),
    text,
    lines: () => splitLines(text(), settings.maxLineBytes, notices),
  };
}

/**
 * Unpacks an archive once, so that damage or too great a size is found before any record is read. That costs little
 * beside judging.
 */
async function proveArchive(member: Member, limit: number): Promise<void> {
  let size = 0;
  for await (const chunk of member.chunks()) {
    size += chunk.length;
    if (size > limit) throw tooLarge(limit);
  }
}
