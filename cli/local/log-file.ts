import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";

const MAX_BYTES = 10 * 1024 ** 2;

/** Returns a writer of lines to logs/functions.log in the folder. One full file is kept beside the current one. */
export function openLogFile(folder: string): (line: string) => void {
  const path = join(folder, "logs", "functions.log");
  mkdirSync(join(folder, "logs"), { recursive: true });
  let size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return (line) => {
    try {
      if (size > MAX_BYTES) {
        size = 0;
        renameSync(path, `${path}.1`);
      }
      size += line.length + 1;
      appendFileSync(path, `${line}\n`);
    } catch {
      // A log that cannot be written is no reason to stop a batch.
    }
  };
}
