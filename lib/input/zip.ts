import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { Refusal } from "../core/refusal.ts";
import { damagedArchive, inflateZipEntry } from "./inflate.ts";
import type { ByteSource } from "./input.ts";
import { workbookRefusal } from "./signatures.ts";
import { type Contents, readRange } from "./source.ts";

export interface ZipMember extends Contents {
  readonly name: string;
}

const STORED = 0;
const DEFLATED = 8;
const MAX_ENTRIES = 2000;
/** yauzl reads the index a few bytes at a time, and each read of the source may be a request to S3. */
const READ_AHEAD_BYTES = 64 * 1024;
/** Matches folders, and the files that file managers leave in them. */
const CLUTTER = /\/$|(?:^|\/)(?:__MACOSX\/|\.[^/]+$|\.[^./][^/]*\/|~\$|thumbs\.db$|desktop\.ini$)/i;
const OFFICE_PART = /^(?:\[Content_Types\]\.xml|mimetype|xl\/workbook\.\w+|Index\/Document\.iwa)$/;

/** Lists the data files in a zip. Nothing is written to disk, so their names are only labels. */
export async function listZip(source: ByteSource): Promise<ZipMember[]> {
  const reader = new SourceReader(source);
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const zip = await reader.guard(() => yauzl.fromRandomAccessReaderPromise(reader, source.size, options));
  if (zip.entryCount > MAX_ENTRIES) {
    throw new Refusal("several-files", `The zip holds ${zip.entryCount} files. Zip only the data.`);
  }
  const members: ZipMember[] = [];
  await reader.guard(async () => {
    for await (const entry of zip.eachEntry()) {
      const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      if (CLUTTER.test(name)) continue;
      const packing = `The file is a zip archive; ${name} was read from it.`;
      members.push({ name, packing, size: entry.uncompressedSize, chunks: () => unpack(reader, zip, entry) });
    }
  });
  if (members.some(({ name }) => OFFICE_PART.test(name))) throw workbookRefusal();
  return members;
}

async function* unpack(reader: SourceReader, zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) {
    throw new Refusal("encrypted-archive", "The zip archive is encrypted. Zip the file again without a password.");
  }
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw new Refusal(
      "unsupported-archive",
      `The zip archive uses compression method ${entry.compressionMethod}. Zip it again with Deflate, or use gzip.`,
    );
  }
  const { fileDataStart } = await reader.guard(() => zip.readLocalFileHeaderPromise(entry, { minimal: true }));
  const packed = readRange(reader.source, fileDataStart, fileDataStart + entry.compressedSize);
  let size = 0;
  let checksum = 0;
  for await (const chunk of entry.compressionMethod === STORED ? packed : inflateZipEntry(packed)) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw damagedArchive("zip", "it unpacks to more than it declares");
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.uncompressedSize || checksum !== entry.crc32) throw damagedArchive("zip", "its checksum is wrong");
}

/** Lets yauzl read a zip's index, and tells a damaged index from a source that failed. */
class SourceReader extends yauzl.RandomAccessReader {
  readonly source: ByteSource;
  private fault: unknown;
  private held: { readonly start: number; readonly bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  constructor(source: ByteSource) {
    super();
    this.source = source;
  }

  override read(into: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    if (at + length > this.source.size) {
      setImmediate(done, new Error("its index points past its end"));
      return;
    }
    this.bytesAt(at, at + length).then(
      (bytes) => {
        bytes.copy(into, offset);
        done(null);
      },
      (fault) => {
        this.fault = fault;
        done(fault);
      },
    );
  }

  private async bytesAt(start: number, end: number): Promise<Buffer> {
    let { held } = this;
    if (start < held.start || end > held.start + held.bytes.length) {
      const last = Math.min(Math.max(end, start + READ_AHEAD_BYTES), this.source.size);
      held = { start, bytes: await this.source.read(start, last) };
      this.held = held;
    }
    return held.bytes.subarray(start - held.start, end - held.start);
  }

  async guard<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      throw cause === this.fault ? cause : damagedArchive("zip", "its index cannot be read", cause);
    }
  }
}
