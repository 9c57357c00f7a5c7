import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import { recordTypes } from "../formats/pass/layouts/compile.ts";
import { type MendedBlock, mendBatch } from "../formats/pass/mend/mend.ts";
import type { DateOrder } from "../formats/pass/mend/repairs.ts";
import { recognise } from "../formats/recognise.ts";
import type { ByteSource } from "../input/input.ts";
import { openInput } from "../input/open.ts";
import type { LayoutDocument } from "../lookups/tables.ts";
import { LATEST_YEAR } from "../rules/catalogue.ts";

export interface MendRequest {
  readonly settings: Settings;
  readonly layouts?: readonly LayoutDocument[] | undefined;
  readonly year?: number | undefined;
  readonly dates?: DateOrder | undefined;
}

/** Gives a PASS batch's mended copy, a block at a time. It touches no file, so a browser can run it too. */
export async function* mendSource(
  source: ByteSource,
  { settings, layouts = [], year, dates }: MendRequest,
): AsyncGenerator<MendedBlock> {
  const input = await openInput(source, settings);
  const found = await recognise(input);
  if (found.format !== "pass")
    throw new Refusal(
      "not-mendable",
      `Only PASS batches can be mended, and this file is ${found.format.toUpperCase()}.`,
    );
  yield* mendBatch(input, await recordTypes(year ?? found.year ?? LATEST_YEAR, layouts), dates);
}
