// All that Winnow writes to a folder of the user's goes through here. The calls are synchronous, so that a signal's
// handler cannot run between one file's replacement and the next.
import { accessSync, constants, lstatSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join, parse } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { blocksOf, checksumOfFile } from "./checksum.ts";
import { type Listing, readListing, SUMMARY_FILE } from "./summary-file.ts";

const DRAFT_PREFIX = ".winnow-draft-";

const CAUSES: Readonly<Record<string, string>> = {
  EEXIST: "it is a file",
  ENOTDIR: "part of its path is a file",
  EACCES: "permission is denied",
  EROFS: "it is read-only",
};

const REASONS = {
  edited: "changed since Winnow wrote it",
  unknown: "not known to be as Winnow wrote it",
  unproven: "results of an earlier release, which kept no checksums to show whether they were edited",
  refused: "results of an earlier file, which a refusal does not replace",
} as const;

type Reason = keyof typeof REASONS;

const openDrafts = new Set<string>();

/** Makes the folder if need be. Throws a `Refusal` unless it can be written to. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Refusal("bad-folder", `Cannot write results to ${folder}: ${CAUSES[code] ?? message}.`, { cause });
  }
}

/**
 * Lets `write` fill a draft folder, and moves its files into `folder` once they are all whole. A file that is in the way
 * is deleted only if a summary.json shows it to be as Winnow wrote it. Any other is renamed, and a notice says so.
 */
export async function writeFiles<T>(
  folder: string,
  write: (draft: string) => Promise<T>,
): Promise<{ value: T; notices: string[] }> {
  prepareFolder(folder);
  const draft = mkdtempSync(join(folder, DRAFT_PREFIX));
  openDrafts.add(draft);
  try {
    const value = await write(draft);
    return { value, notices: publish(draft, folder) };
  } finally {
    discard(draft);
  }
}

/** Removes the files that are not whole yet. It is for a process that is about to end. */
export function discardDrafts(): void {
  for (const draft of openDrafts) discard(draft);
}

function discard(draft: string): void {
  rmSync(draft, { recursive: true, force: true, maxRetries: 3 });
  openDrafts.delete(draft);
}

function publish(draft: string, folder: string): string[] {
  const names = readdirSync(draft);
  const [earlier, next] = [readListing(folder), readListing(draft)];
  // An earlier batch's results are cleared only for a whole set of new ones, so that none can be mistaken for the new
  // batch's.
  const whole = next?.files.every((name) => names.includes(name)) ?? false;
  const outdated = whole ? readdirSync(folder).filter((name) => earlier?.files.includes(name)) : [];
  const keepEarlier = next?.refused === true && earlier?.refused === false;

  const toKeep = new Map<string, Reason>();
  for (const name of new Set([...outdated, ...names])) {
    const path = join(folder, name);
    if (!exists(path)) continue;
    const reason = reasonToKeep(path, name, earlier) ?? (keepEarlier ? "refused" : undefined);
    if (reason === undefined || (names.includes(name) && sameBytes(path, join(draft, name)))) continue;
    toKeep.set(name, reason);
  }
  const notices = setAside(folder, toKeep);

  // The old summary is removed first and the new one is put in last, so that no summary lies beside a mixture of two
  // batches' files.
  const isSummary = (name: string): number => Number(name === SUMMARY_FILE);
  for (const name of outdated.sort((a, b) => isSummary(b) - isSummary(a))) rmSync(join(folder, name), { force: true });
  for (const name of names.sort((a, b) => isSummary(a) - isSummary(b)))
    renameSync(join(draft, name), join(folder, name));
  return notices;
}

function reasonToKeep(path: string, name: string, earlier: Listing | undefined): Reason | undefined {
  const written = earlier?.checksums[name];
  const stats = lstatSync(path);
  if (!stats.isFile() || !earlier?.files.includes(name)) return "unknown";
  if (written === undefined) return stats.size === 0 ? undefined : "unproven";
  try {
    return checksumOfFile(path) === written ? undefined : "edited";
  } catch {
    return "unknown";
  }
}

/** Renames `rejected.txt` to `rejected.kept-1.txt`, with the first number that is free for all of the files. */
function setAside(folder: string, files: ReadonlyMap<string, Reason>): string[] {
  let number = 1;
  const keptName = (name: string): string => `${parse(name).name}.kept-${number}${parse(name).ext}`;
  while ([...files.keys()].some((name) => exists(join(folder, keptName(name))))) number++;
  for (const name of files.keys()) renameSync(join(folder, name), join(folder, keptName(name)));
  return Object.entries(REASONS).flatMap(([reason, words]) => {
    const moves = [...files].filter(([, why]) => why === reason).map(([name]) => `${name} as ${keptName(name)}`);
    return moves.length === 0 ? [] : [`Set aside in ${folder} (${words}): ${moves.join(", ")}.`];
  });
}

/** A symbolic link counts as existing, even if it leads nowhere. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function sameBytes(path: string, drafted: string): boolean {
  const stats = lstatSync(path);
  if (!stats.isFile() || stats.size !== lstatSync(drafted).size) return false;
  const others = blocksOf(drafted);
  try {
    for (const block of blocksOf(path)) if (!others.next().value?.equals(block)) return false;
    return true;
  } catch {
    // A file that cannot be read is kept.
    return false;
  } finally {
    others.return(undefined);
  }
}
