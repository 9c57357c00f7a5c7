import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import type { Mending } from "../../lib/formats/pass/mend/mend.ts";
import type { DateOrder } from "../../lib/formats/pass/mend/repairs.ts";
import { mendSource } from "../../lib/pipeline/mend.ts";
import { blobOf, blobSource, layoutsAmong } from "./blobs.ts";

export type { DateOrder, Mending };

interface RepairRequest {
  readonly file: Blob;
  readonly reference: readonly File[];
  readonly year: number;
  readonly dates: DateOrder | undefined;
}

/** Copies a PASS file with the repairs that are certain, as `winnow mend` does. */
export async function repair(request: RepairRequest): Promise<{ copy: Blob; mendings: Mending[] }> {
  const { file, reference, year, dates } = request;
  const { layouts } = await layoutsAmong(reference);
  const parts: Blob[] = [];
  const mendings: Mending[] = [];
  for await (const block of mendSource(blobSource(file), { settings: DEFAULT_SETTINGS, layouts, year, dates })) {
    parts.push(blobOf(block.text));
    mendings.push(...block.mendings);
  }
  return { copy: new Blob(parts), mendings };
}
