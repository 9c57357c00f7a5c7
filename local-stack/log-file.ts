import { closeSync, fstatSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { join } from "node:path";

export interface LogFile {
  write(line: string): void;
  close(): void;
}

const MAX_BYTES = 10 * 1024 ** 2;

/** Opens logs/functions.log in the folder. One full file is kept beside the current one. */
export function openLogFile(folder: string): LogFile {
  const path = join(folder, "logs", "functions.log");
  mkdirSync(join(folder, "logs"), { recursive: true });
  let file: number | undefined = openSync(path, "a");
  let { size } = fstatSync(file);
  const close = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  const write = (line: string): void => {
    if (file === undefined) return;
    try {
      size += writeSync(file, `${line}\n`);
      if (size < MAX_BYTES) return;
      close();
      renameSync(path, `${path}.1`);
      file = openSync(path, "a");
      size = 0;
    } catch {
      // A log that cannot be written is no reason to stop a batch.
    }
  };
  return { write, close };
}
