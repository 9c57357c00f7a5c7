import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ClassicLevel } from "classic-level";
import { Refusal } from "../lib/core/refusal.ts";

export interface StateFolder {
  readonly path: string;
  /** Tells whoever finds the folder held where its stack can be reached. */
  announce(endpoint: string): void;
  release(): Promise<void>;
}

interface Marker {
  readonly version: number;
  /** This is the ID of the process that holds the folder, or last did. */
  readonly pid?: number;
  readonly endpoint?: string;
}

const VERSION = 1;
const MARKER = "winnow-state.json";
const PARTS = ["lock", "dynamodb", "s3", "logs"];
/** A process that has just been killed takes a moment to let go. */
const PATIENCE_MS = 4000;

/** Takes the folder for this process alone, making it if need be, and keeps its contents private to the user. */
export async function holdStateFolder(given: string, mustExist = false): Promise<StateFolder> {
  const path = resolve(given);
  if ((readMarker(path)?.version ?? VERSION) > VERSION) {
    throw new Refusal("newer-state", `The state folder ${given} was written by a newer Winnow. Use that version.`);
  }
  if (existsSync(path) && !statSync(path).isDirectory()) {
    throw new Refusal("bad-state", `The state folder ${given} is a file. Name a folder.`);
  }
  const isNew = !existsSync(join(path, MARKER)) && !existsSync(join(path, "lock", "LOCK"));
  if (isNew) checkNewFolder(path, given, mustExist);
  const lock = await takeLock(path, given);
  for (const part of PARTS) {
    mkdirSync(join(path, part), { recursive: true, mode: 0o700 });
    makePrivate(join(path, part));
  }
  if (isNew) {
    // A folder that also holds the user's own files keeps its permissions.
    if (readdirSync(path).every((name) => PARTS.includes(name))) makePrivate(path);
    console.error(`winnow: Made a new state folder, with an empty ledger, in ${given}.`);
  }
  const mark = (more: Partial<Marker>): void => {
    const draft = join(path, `${MARKER}.new`);
    writeFileSync(draft, `${JSON.stringify({ version: VERSION, pid: process.pid, ...more })}\n`, { mode: 0o600 });
    renameSync(draft, join(path, MARKER));
  };
  mark({});
  return { path, announce: (endpoint) => mark({ endpoint }), release: () => lock.close() };
}

function checkNewFolder(path: string, given: string, mustExist: boolean): void {
  if (mustExist) {
    const why = existsSync(path) ? "holds no state of Winnow's" : "does not exist";
    throw new Refusal("no-state", `The state folder ${given} ${why}. Check the name; "winnow submit" makes a new one.`);
  }
  const taken = PARTS.map((part) => join(path, part)).find(
    (part) => existsSync(part) && (!statSync(part).isDirectory() || readdirSync(part).length > 0),
  );
  // Another process may be making this very state folder, and its lock comes first.
  if (taken !== undefined && !existsSync(join(path, "lock", "LOG"))) {
    throw new Refusal("bad-state", `${given} is no state folder, and ${taken} is in the way. Name a new folder.`);
  }
}

function makePrivate(folder: string): void {
  // Only its owner may change a folder's permissions.
  if (statSync(folder).uid === process.getuid?.()) chmodSync(folder, 0o700);
}

/** An empty LevelDB serves as the lock: the system frees it when its process ends, however that happens. */
async function takeLock(path: string, given: string): Promise<ClassicLevel> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      mkdirSync(path, { recursive: true, mode: 0o700 });
      const lock = new ClassicLevel(join(path, "lock"));
      await lock.open();
      return lock;
    } catch (error) {
      const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      if (cause.code !== "LEVEL_LOCKED") {
        throw new Refusal("bad-state", `The state folder ${given} cannot be used: ${cause.message}`, { cause });
      }
      if (Date.now() > deadline) throw inUse(given, readMarker(path));
      await sleep(50);
    }
  }
}

function inUse(given: string, holder: Marker | undefined): Refusal {
  const who = holder?.pid ? `another winnow process (${holder.pid})` : "another winnow process";
  const remedy = holder?.endpoint
    ? `It is serving: use --endpoint ${holder.endpoint} in place of --state.`
    : 'Wait for it to end, or share one stack through "winnow serve".';
  return new Refusal("state-in-use", `The state folder ${given} is in use by ${who}. ${remedy}`);
}

function readMarker(path: string): Marker | undefined {
  try {
    return JSON.parse(readFileSync(join(path, MARKER), "utf8")) as Marker;
  } catch {
    return undefined;
  }
}
