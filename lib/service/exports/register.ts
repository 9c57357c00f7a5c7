import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { FORMAT_VERSION, UnknownVersion } from "../../edits/stored.ts";
import { storeOf } from "../aws/buckets.ts";
import { keyIn } from "../deployment.ts";
import type { Funding, LaneEscrow } from "./escrow.ts";

/** All that has been exported for a lane, with its escrow as the last export saw it. It is never changed. */
export interface Register {
  readonly escrow: LaneEscrow;
  readonly exported: readonly Funding[];
}

type Shelf = "exports" | "work";

/** Named by its content, so that no try can replace what another stored. `known` is a key that needs no writing. */
export async function shelve(area: Shelf, content: Register | LaneEscrow, known?: string): Promise<string> {
  const text = JSON.stringify({ version: FORMAT_VERSION, content });
  const key = keyIn(area, `escrow/${createHash("sha256").update(text).digest("hex")}.json.gz`);
  if (key !== known) await storeOf(area).put(key, gzipSync(text));
  return key;
}

/** A missing register throws. It must never read as "nothing was exported". */
export async function unshelve<T extends Register | LaneEscrow>(area: Shelf, key: string): Promise<T> {
  const { version, content } = JSON.parse(gunzipSync(await storeOf(area).get(key)).toString());
  if (version !== FORMAT_VERSION) throw new UnknownVersion(key, version);
  return content as T;
}
