import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import type { HeldCheck } from "../../contract/exports.ts";
import { FORMAT_VERSION, UnknownVersion } from "../../core/format-version.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../runtime/deployment.ts";
import { type Funding, identityOf, type LaneEscrow } from "./escrow.ts";

/** A register holds all that has been exported for a lane, with its escrow as the last export saw it. It is never changed. */
export interface Register {
  readonly escrow: LaneEscrow;
  readonly exported: readonly Funding[];
  /** This lists every form of a check that has had dollars exported, to detect repeats. An old register has none. */
  readonly funded?: readonly Funding[];
}

/** An old register kept no Disbursement Keys, so they are taken from the checks that stand accepted. */
export function fundedIn(register: Register | undefined, { accepted }: LaneEscrow): readonly Funding[] {
  if (register === undefined) return [];
  if (register.funded !== undefined) return register.funded;
  const paid = new Set(register.exported.map(identityOf));
  return [...register.exported, ...accepted.filter((funding) => paid.has(identityOf(funding)))];
}

/** Each form of a check is kept once, however often it is sent or exported. */
export function withoutCopies(funded: readonly Funding[]): Funding[] {
  const forms = funded.map(({ firstBatch: _, ...form }) => [JSON.stringify(form), form] as const);
  return [...new Map(forms).values()];
}

/** This maps the name of each lane to the fundings that were paid in it. */
export type PaidByLane = Readonly<Record<string, readonly Funding[]>>;

type Shelved = Register | PaidByLane | LaneEscrow | readonly HeldCheck[];
type Shelf = "exports" | "work";

/**
 * Stores content under its hash, so that no attempt can replace what another stored. The write is skipped if the key is
 * `known`.
 */
export async function shelve(area: Shelf, content: Shelved, known?: string): Promise<string> {
  const text = JSON.stringify({ version: FORMAT_VERSION, content });
  const key = keyIn(area, `escrow/${createHash("sha256").update(text).digest("hex")}.json.gz`);
  if (key !== known) await storeOf(area).put(key, gzipSync(text));
  return key;
}

/** Reads what `shelve` stored. It throws if the object is missing, which must never read as "nothing was exported". */
export async function unshelve<T extends Shelved>(area: Shelf, key: string): Promise<T> {
  const { version, content } = JSON.parse(gunzipSync(await storeOf(area).get(key)).toString());
  if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
  return content as T;
}
