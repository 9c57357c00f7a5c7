import type { BatchValidator, Format } from "../formats/format.ts";
import { loadFormat } from "../formats/index.ts";
import { NotFetched } from "../lookups/tables.ts";
import type { Job, Ports } from "./job.ts";
import { RemarkSet } from "./remarks.ts";
import type { Plan } from "./work/files.ts";

export interface Judging {
  readonly format: Format;
  readonly validator: BatchValidator<unknown>;
  readonly remarks: RemarkSet;
}

export async function startJudging(
  job: Job,
  ports: Ports,
  plan: Pick<Plan, "format" | "received" | "reading">,
): Promise<Judging> {
  if (plan.format === null) throw new Error("A file of no known format has nothing to judge.");
  const format = await loadFormat(plan.format);
  const remarks = new RemarkSet();
  const validator = await format.open({
    submitter: job.batch.aip,
    year: job.batch.year,
    number: job.batch.number,
    received: plan.received,
    suspended: job.suspended,
    settings: job.settings,
    tables: ports.tables,
    reading: plan.reading,
    notChecked: ({ id, record, message }, reason) => {
      if (!remarks.has(id, reason))
        remarks.add({ notChecked: [{ rule: id, recordType: record, message, reason }], notices: [] });
    },
    notice: (text) => remarks.notices.add(text),
  });
  return { format, validator, remarks };
}

/**
 * Runs `step` on an item. A step that needs a reference part not yet in memory is run again once that is fetched, so it must
 * change nothing before its last table look-up. Only then is a promise returned, since awaiting each item would be slow.
 */
export function withTables<T>(step: (item: T) => void, item: T): Promise<void> | undefined {
  try {
    step(item);
    return undefined;
  } catch (error) {
    if (!(error instanceof NotFetched)) throw error;
    return error.fetch().then(() => withTables(step, item));
  }
}

export async function forEachWithTables<T>(items: Iterable<T>, step: (item: T) => void): Promise<void> {
  for (const item of items) {
    const fetching = withTables(step, item);
    if (fetching !== undefined) await fetching;
  }
}
