import { readStored } from "../../../core/format-version.ts";
import type { Finding } from "../../../rules/finding.ts";
import { BATCH_HEADER } from "../layouts/layouts.ts";
import type { Schedule, StoredSchedules, StoredSerials } from "../ledger/stored.ts";
import type { SrfEntry } from "../read/entry.ts";
import type { BatchHeader } from "../read/record.ts";
import { STRUCTURE } from "../rules/structure.ts";

/* Schedule numbers and check serials, against the rest of the file and against what was accepted before. */

export function scopeOf(header: BatchHeader): Pick<Schedule, "alc" | "fiscalYear"> {
  if (header.code === "BC") return {};
  const [year, month] = header.value("summaryDate")?.split("-").map(Number) ?? [];
  const fiscalYear = year === undefined || month === undefined ? undefined : year + Number(month >= 10);
  return { alc: header.value("agencyLocationCode"), fiscalYear };
}

/** Checks the headers that share one Schedule Number against each other and against the stored schedules. */
export function editSchedule(items: readonly SrfEntry[], stored: string | undefined): void {
  const schedules = readStored<StoredSchedules>(stored)?.schedules ?? [];
  const [first] = items;
  for (const { record: header } of items) {
    if (!header?.is(BATCH_HEADER)) continue;
    const received = header.sent("scheduleNumber");
    if (header !== first?.record)
      header.findings.push({
        rule: STRUCTURE.scheduleOnceInFile,
        received,
        detail: `The batch at line ${first?.line} has it.`,
      });
    const { alc, fiscalYear } = scopeOf(header);
    const used = schedules.find(
      (each) => header.code === "BC" || (each.code !== "BC" && each.alc === alc && each.fiscalYear === fiscalYear),
    );
    if (used !== undefined)
      header.findings.push({
        rule: STRUCTURE.scheduleUnused,
        received,
        detail: `It was accepted in SRF file ${used.file}.`,
      });
  }
}

/** A reissue is a finding on a check or a header that is settled in another group. */
export interface Reissue {
  readonly batch: number;
  readonly line: number;
  readonly code: "BC" | "DC";
  readonly schedule: string;
  readonly finding: Finding;
}

/** Finds serials that are issued twice, among the runs within one thousand serials of one symbol. */
export function findReissues(items: readonly SrfEntry[], stored: string | undefined): Reissue[] {
  const holders = new Map<number, string>();
  for (const { first, count, schedule, file } of readStored<StoredSerials>(stored)?.issued ?? [])
    for (let step = 0; step < count; step++)
      holders.set(first + step, `It was accepted under schedule ${schedule}, in SRF file ${file}.`);

  const reissues: Reissue[] = [];
  for (const { run, batch } of items) {
    if (run === undefined) continue;
    for (const [step, line] of run.lines.entries()) {
      const serial = run.first + step;
      const detail = holders.get(serial);
      if (detail === undefined) {
        holders.set(serial, `The check at line ${line} has it.`);
        continue;
      }
      const headerLine = step === 0 ? run.headerLine : undefined;
      const rule = headerLine === undefined ? STRUCTURE.serialUnused : STRUCTURE.firstSerialUnused;
      const finding = { rule, detail, received: `${serial}`.padStart(8, "0") };
      reissues.push({
        batch,
        line: headerLine ?? line,
        code: headerLine ? "BC" : "DC",
        schedule: run.schedule,
        finding,
      });
    }
  }
  return reissues;
}
