import type { Settings } from "../core/settings.ts";
import type { ByteSource } from "../input/input.ts";
import { identify } from "./identify.ts";
import type { Job } from "./job.ts";
import { RULE_SET } from "./rule-set.ts";

export interface CheckRequest {
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  /** The time is in ISO 8601, in UTC. */
  readonly receivedAt: string;
  readonly reference: string | null;
  readonly settings: Settings;
}

/** Builds the job that checks a file alone, as the first batch of an empty lane. */
export async function checkJob(
  source: ByteSource,
  { aip, year, receivedAt, reference, settings }: CheckRequest,
): Promise<Job> {
  const lane = await identify(source, settings, { aip, year, fromAgency: true });
  return {
    batch: { aip: lane.submitter, year: lane.year, number: 1, receivedAt, ruleSet: RULE_SET, reference },
    settings,
    suspended: [],
    yearToDate: {},
    workPrefix: "",
    resultPrefix: "",
    keepVerdicts: false,
  };
}
