import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import { looksLikeRecord } from "../formats/pass/read/recognise.ts";
import { recognise } from "../formats/recognise.ts";
import type { ByteSource, Input } from "../input/input.ts";
import { listMembers, openMember } from "../input/open.ts";
import { type RowBlock, readRows } from "../input/rows.ts";

export interface NamedSource {
  readonly name: string;
  readonly source: ByteSource;
}

export interface PassFile {
  readonly name: string;
  /** The commonest year among its opening records, which is 9999 for I records. */
  readonly year: number | undefined;
  readonly input: Input;
}

/** Opens the PASS files among those given and within their archives. `skip` is told why each other file is left out. */
export async function openPassFiles(
  given: readonly NamedSource[],
  settings: Settings,
  skip: (name: string, refusal: Refusal) => void,
): Promise<PassFile[]> {
  const files: PassFile[] = [];
  const attempt = (name: string, work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      skip(name, error);
    });
  for (const { name: path, source } of given)
    await attempt(path, async () => {
      for (const member of await listMembers(source)) {
        const name = member.name === undefined ? path : `${path} (${member.name})`;
        await attempt(name, async () => {
          const input = await openMember(member, settings);
          const { format, year } = recognise(input);
          if (format !== "pass") throw new Refusal("not-pass", `Its format is ${format.toUpperCase()}, not PASS.`);
          files.push({ name, year, input });
        });
      }
    });
  return files;
}

export function rowsOf({ input }: PassFile): AsyncIterable<RowBlock> {
  return readRows(input, looksLikeRecord);
}

export function cellsOf(row: string, most?: number): string[] {
  return row.split("|", most).map((cell) => cell.trim());
}

/** Returns a copy to keep. A part of a row would hold the row's whole block of the file in memory. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
