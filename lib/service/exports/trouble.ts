import { UnknownVersion } from "../../core/format-version.ts";
import { LostEntry } from "../../ledger/ledger.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { log } from "../runtime/telemetry.ts";

/** This says why a lane cannot be paid. A retry would not help, and the other lanes need not wait for it. */
export interface Trouble {
  readonly trouble: string;
}

export class UnreadableEntry extends Error {
  override readonly name = "UnreadableEntry";
}

export class TooManyChecks extends Error {
  override readonly name = "TooManyChecks";
}

/** Turns an error that the stored data causes into a `Trouble`. Any other, such as an outage, is thrown again. */
export function troubleOf(error: unknown): Trouble {
  for (const kind of [LostEntry, MissingObject, UnknownVersion, UnreadableEntry, TooManyChecks])
    if (error instanceof kind) return { trouble: error.message };
  const isGarbled = error instanceof SyntaxError || /^Z_/.test((error as NodeJS.ErrnoException).code ?? "");
  if (!isGarbled) throw error;
  // The message of such an error may quote the data, so it goes only to the log, which masks it.
  log.error("A lane cannot be read for an export.", { error });
  return { trouble: "Something that is stored for it cannot be read." };
}

export function isTrouble(value: unknown): value is Trouble {
  return typeof value === "object" && value !== null && "trouble" in value;
}
