import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import type { ByteSource } from "../input/input.ts";
import { listMembers, type Member, openMember } from "../input/open.ts";
import { type Edition, editionOf, UNDATED_WHOLE } from "./editions.ts";
import { baseName, isLayoutName, promisesData, tableNamed } from "./file-names.ts";
import { knownTable } from "./known-tables.ts";
import { recogniseByHeader } from "./table-reader.ts";

export interface ReferenceFile {
  readonly name: string;
  readonly source: ByteSource;
}

interface Named {
  readonly name: string;
  /** Its name in messages, with that of the zip that holds it. */
  readonly label: string;
  readonly member: Member;
}

export interface TableFile extends Named {
  readonly kind: "table";
  readonly code: string;
  readonly year: number | null;
  readonly edition: Edition;
}

export type FileContent =
  TableFile | (Named & { readonly kind: "layout" }) | { readonly kind: "other"; readonly notice: string };

const NAMING = "A table is named like 2027_A00420_Commodity_YTD.txt, and a layout file ends in .layout.json.";
const FROM_ZIP = /[^/\\]*\.zip[/\\].*$/is;

/** Says what a file is, or what each file in an archive is. The client and the loader both use this, so they agree. */
export async function contentsOf(file: ReferenceFile, settings: Settings): Promise<FileContent[]> {
  const outer = baseName(file.name);
  const outerTable = tableNamed(outer);
  let members: Member[] | undefined;
  try {
    members = await naming(outer, () => listMembers(file.source).catch((error) => ignoring(outer, error)));
    if (members?.length === 0 && outerTable !== undefined) {
      throw new Refusal("empty-file", `${outer}: The zip archive is empty.`);
    }
  } catch (error) {
    if (!(error instanceof Refusal) || outerTable === undefined || knownTable(outerTable.code)) throw error;
    return [{ kind: "other", notice: skippedUnread(outerTable.code, error) }];
  }
  if (members === undefined || members.length === 0) return [other(outer, "it is not a table or a layout file")];

  const contents: FileContent[] = [];
  for (const member of members) {
    const inner = baseName(member.name ?? outer.replace(/\.gz$/i, ""));
    // A table that is alone in a zip may be recognised by the zip's name.
    const name = members.length === 1 && !promisesData(inner) && outerTable !== undefined ? outer : inner;
    const path = member.name === undefined ? (FROM_ZIP.exec(file.name)?.[0] ?? outer) : `${outer}/${member.name}`;
    const label = path === outer ? outer : `${inner} in ${path.replace(/[/\\].*/s, "")}`;
    contents.push(await naming(label, () => identify({ name, label, member }, path, settings)));
  }
  return contents;
}

async function identify(file: Named, path: string, settings: Settings): Promise<FileContent> {
  if (isLayoutName(file.name)) return { kind: "layout", ...file };
  const named = tableNamed(file.name);
  if (named !== undefined) return { kind: "table", ...file, ...named, edition: editionOf(path) };
  const input = await openMember(file.member, settings).catch((error) => ignoring(file.name, error));
  const known = input && recogniseByHeader(input);
  if (known === undefined) return other(file.name, "it is not named as a table or a layout file");
  return { kind: "table", ...file, code: known.code, year: null, edition: UNDATED_WHOLE };
}

function other(name: string, reason: string): FileContent {
  return { kind: "other", notice: `Skipped ${name}: ${reason}.` };
}

export function skippedUnread(code: string, cause: Refusal): string {
  return `Skipped a file of ${code}, as no rule reads that table. ${cause.message}`;
}

export function nothingToLoad(notices: readonly string[]): Refusal {
  const message = ["There is no reference table or layout file to load.", ...notices.slice(0, 3), NAMING];
  return new Refusal("no-tables", message.join(" "));
}

/** A file that cannot be read as text is skipped, unless its name says that it should hold reference data. */
function ignoring(name: string, error: unknown): undefined {
  if (!(error instanceof Refusal) || promisesData(name) || error.code.endsWith("-archive")) throw error;
  return undefined;
}

/** Puts the file's name before the cause of a refusal. */
export async function naming<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    throw new Refusal(cause.code, `${name}${cause.code === "damaged-table" ? "," : ":"} ${cause.message}`, { cause });
  }
}
