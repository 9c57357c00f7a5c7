import { UnknownVersion } from "../../core/format-version.ts";
import { LostEntry } from "../../ledger/ledger.ts";
import { MissingObject } from "../../storage/object-store.ts";
import { grouped } from "../../values/words.ts";
import { FUNCTIONS } from "../runtime/deployment.ts";
import { runtime } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";

/** An export's last step holds all of an AIP's checks in memory, with what was paid of them. */
const CHECKS_A_MEGABYTE = 150;
/** A register takes about 400 characters a check, and must fit in one string. */
const MOST_CHECKS = 1_200_000;

/** This says why a lane cannot be paid. A retry would not help, and the other lanes need not wait for it. */
export interface Trouble {
  readonly trouble: string;
}

export class UnreadableEntry extends Error {
  override readonly name = "UnreadableEntry";
}

class TooManyChecks extends Error {
  override readonly name = "TooManyChecks";
}

/** Throws if there are so many checks that the function would run out of memory, and so pay nobody. */
export function limitChecks(checks: number): void {
  const megabytes = Number(runtime().environment.AWS_LAMBDA_FUNCTION_MEMORY_SIZE ?? FUNCTIONS["export-srf"].megabytes);
  const most = Math.min(megabytes * CHECKS_A_MEGABYTE, MOST_CHECKS);
  if (checks <= most) return;
  const remedy = most < MOST_CHECKS ? " Raise the deployment's exportMegabytes." : "";
  throw new TooManyChecks(`Its AIP has more than the ${grouped(most)} escrow checks that an export can hold.${remedy}`);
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
