import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { Refusal } from "../../core/refusal.ts";
import { DEFAULT_SETTINGS } from "../../core/settings.ts";
import { fileSource } from "../../input/file-source.ts";
import { openInput } from "../../input/open.ts";
import type { LayoutDocument } from "../../lookups/tables.ts";
import type { Exhibit } from "./exhibit.ts";
import { readExhibits } from "./read/read-exhibits.ts";

/** The longest exhibit has about 90 pages, or under 1 MB of text. A much larger file is something else, such as a batch. */
const LARGEST_EXHIBIT = 16 * 1024 * 1024;

/** These take the place of the advice that is meant for a batch. */
const ADVICE: Readonly<Record<string, string>> = {
  pdf: 'The file is a PDF. Run "pdftotext -layout" on it, and import the text file which that writes.',
  workbook: "The file is a workbook or another office document. Save its table as CSV, and import that.",
  "empty-file": "The file is empty. If it came from a PDF that is only pictures of pages, run OCR on the PDF first.",
};

/** Reads the exhibits in a file, in any encoding that a batch may have. */
export async function readExhibitFile(path: string): Promise<Exhibit[]> {
  const source = await fileSource(path);
  let text = "";
  try {
    const input = await openInput(source, { ...DEFAULT_SETTINGS, maxUnpackedBytes: LARGEST_EXHIBIT });
    for await (const piece of input.text()) text += piece;
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const tooLarge = source.size > LARGEST_EXHIBIT ? "The file is too large to be an exhibit." : undefined;
    throw new Refusal(cause.code, `${path}: ${tooLarge ?? ADVICE[cause.code] ?? cause.message}`, { cause });
  }
  return readExhibits(basename(path), text);
}

/** The layout files that are in a folder already. What is imported may build on them, and must load with them. */
export function readLayoutsIn(folder: string): LayoutDocument[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  const names = readdirSync(folder).filter((name) => /\.layout\.json$/i.test(name));
  return names.sort().map((name) => {
    const path = join(folder, name);
    try {
      return { name, content: JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) };
    } catch (cause) {
      const message = `${path} cannot be read as a layout file. Mend or remove it, or name another folder with --out.`;
      throw new Refusal("bad-layout", message, { cause });
    }
  });
}
