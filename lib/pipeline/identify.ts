import { Refusal } from "../core/refusal.ts";
import type { Settings } from "../core/settings.ts";
import type { Recognition } from "../formats/format.ts";
import { recognise } from "../formats/recognise.ts";
import type { ByteSource } from "../input/input.ts";
import { openInput } from "../input/open.ts";

/** These defaults name the lane when neither the file nor its sender gives a submitter or a year. */
const NO_SUBMITTER = "00";
const NO_YEAR = 0;

export interface AskedLane {
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  readonly fromAgency: boolean;
}

/** Chooses an upload's lane from the request and the start of the file. A file that will be refused gets a lane too. */
export async function identify(
  source: ByteSource,
  settings: Settings,
  asked: AskedLane,
): Promise<{ submitter: string; year: number }> {
  const found = await tryToRecognise(source, settings);
  const wanted = { submitter: asked.aip, year: asked.year };
  // The agency's files have lanes of their own. Such a file sent by an AIP is refused in the lane that the AIP asked for.
  if (found?.agency) return withDefaults(asked.fromAgency ? found : wanted);
  return withDefaults({ submitter: wanted.submitter ?? found?.submitter, year: wanted.year ?? found?.year });
}

function withDefaults({ submitter = NO_SUBMITTER, year = NO_YEAR }: Pick<Recognition, "submitter" | "year">): {
  submitter: string;
  year: number;
} {
  return { submitter, year };
}

async function tryToRecognise(source: ByteSource, settings: Settings): Promise<Recognition | undefined> {
  try {
    return recognise(await openInput(source, settings));
  } catch (error) {
    // Split meets the same refusal, and records it as the batch's result.
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
