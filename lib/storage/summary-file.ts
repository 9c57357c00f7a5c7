import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { checksumOfText } from "./checksum.ts";

export const SUMMARY_FILE = "summary.json";

type Checksums = Readonly<Record<string, string>>;

/** A listing is what a summary.json says about the result files beside it. */
export interface Listing {
  readonly files: readonly string[];
  /** This has each file's checksum as Winnow wrote it, by name. It is empty for a summary of rule set 1. */
  readonly checksums: Checksums;
  readonly refused: boolean;
}

export function summaryText(summary: object): string {
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** Adds the other files' checksums to a summary, and its own, which is that of its text without that one entry. */
export function withChecksums<T extends object>(summary: T, checksums: Checksums): T & { checksums: Checksums } {
  const own = checksumOfText(summaryText({ ...summary, checksums }));
  return { ...summary, checksums: { ...checksums, [SUMMARY_FILE]: own } };
}

/** Returns undefined unless the folder holds a summary.json that Winnow wrote. */
export function readListing(folder: string): Listing | undefined {
  try {
    const path = join(folder, SUMMARY_FILE);
    if (!statSync(path).isFile()) return undefined;
    const summary = JSON.parse(readFileSync(path, "utf8"));
    if (summary.version !== 1 || summary.batch?.ruleSet === undefined || !Array.isArray(summary.files))
      return undefined;
    const { [SUMMARY_FILE]: own, ...others } = summary.checksums ?? {};
    const written = withChecksums(summary, others);
    const unchanged = own === written.checksums[SUMMARY_FILE];
    return {
      files: summary.files,
      checksums: { ...others, ...(own && { [SUMMARY_FILE]: unchanged ? checksumOfText(summaryText(written)) : own }) },
      refused: summary.status === "refused",
    };
  } catch {
    // A summary that cannot be read vouches for no file, so every file is then taken for the user's own.
    return undefined;
  }
}
