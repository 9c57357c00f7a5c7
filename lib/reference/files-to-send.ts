import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { DEFAULT_SETTINGS } from "../core/settings.ts";
import type { ByteSource } from "../input/input.ts";
import { bufferSource, type Member } from "../input/open.ts";
import { contentsOf, naming, nothingToLoad, type ReferenceFile } from "./contents.ts";
import { baseName } from "./file-names.ts";
import { knownTable, MAX_UNKNOWN_TABLE_BYTES, tooLargeToKeep } from "./known-tables.ts";

export interface FilesToSend {
  readonly files: readonly ReferenceFile[];
  /** The notices name the files that were left out. */
  readonly notices: readonly string[];
}

/** Keeps only tables and layout files, since anything else may be private. Throws a `Refusal` if there are none. */
export async function filesToSend(given: readonly ReferenceFile[]): Promise<FilesToSend> {
  const files: ReferenceFile[] = [];
  const notices: string[] = [];
  for (const file of given) {
    const contents = await contentsOf(file, DEFAULT_SETTINGS);
    if (contents.every(({ kind }) => kind !== "other")) {
      files.push(file);
      continue;
    }
    // A zip that also holds other files is not sent. Its tables are sent one by one instead.
    for (const content of contents) {
      if (content.kind === "other") notices.push(content.notice);
      else if (content.kind === "table" && isTooLargeToKeep(content.code, content.member)) {
        notices.push(tooLargeToKeep(content.name, content.code));
      } else {
        const source = await naming(content.label, () => gzipped(content.member));
        files.push({ name: `${baseName(file.name)}/${content.member.name}.gz`, source });
      }
    }
  }
  if (files.length === 0) throw nothingToLoad(notices);
  return { files, notices };
}

function isTooLargeToKeep(code: string, { size = 0 }: Member): boolean {
  return knownTable(code) === undefined && size > MAX_UNKNOWN_TABLE_BYTES;
}

async function gzipped(member: Member): Promise<ByteSource> {
  return bufferSource(await pipeline(member.chunks(), createGzip({ level: 1 }), (packed) => buffer(packed)));
}
