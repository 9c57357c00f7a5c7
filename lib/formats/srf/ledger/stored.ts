import { readStored } from "../../../core/format-version.ts";
import { maskTaxIds } from "../../../values/mask.ts";
import { formatCents } from "../../../values/money.ts";
import type { Holding } from "../../format.ts";
import { BATCH_HEADER } from "../layouts/layouts.ts";
import { maskRecord } from "../write/privacy.ts";

/* What SRF keeps in the ledger, as JSON: only what a later file is checked against. No payee, account or TIN is kept. */

/** Serials are grouped so that a batch of checks costs one read and one write for each thousand. */
const SERIALS_AN_ENTRY = 1000;

export const scheduleGroup = (scheduleNumber: string): string => `schedule/${scheduleNumber}`;
export const serialGroup = (symbol: string, serial: number): string =>
  `checks/${symbol}/${Math.floor(serial / SERIALS_AN_ENTRY)}`;
export const paymentGroup = (batch: number, paymentId: string): string => `payment/${batch}/${paymentId}`;

export const isSchedule = (group: string): boolean => group.startsWith("schedule/");
export const isSerials = (group: string): boolean => group.startsWith("checks/");

export function ledgerKey(group: string): string | undefined {
  return isSchedule(group) || isSerials(group) ? `srf/${group}` : undefined;
}

/** The ledger keeps a schedule for each accepted batch. */
export interface Schedule {
  readonly code: string;
  /** A batch of checks has no ALC here. */
  readonly alc?: string | undefined;
  readonly fiscalYear?: number | undefined;
  /** This is the number, within the lane, of the file that brought the batch. */
  readonly file: number;
  readonly payments: number;
  readonly cents: string;
  readonly header: string;
}

/** This is stored under `srf/schedule/<schedule number>`. */
export interface StoredSchedules {
  readonly version: 1;
  readonly schedules: readonly Schedule[];
}

export interface IssuedChecks {
  readonly first: number;
  readonly count: number;
  readonly schedule: string;
  readonly file: number;
}

/** This is stored under `srf/checks/<symbol>/<thousand>`. */
export interface StoredSerials {
  readonly version: 1;
  readonly issued: readonly IssuedChecks[];
}

const checksShare = (schedule: string, count: number): { name: string; amount: bigint } => ({
  name: `The checks of schedule ${schedule}, against the serial numbers on record`,
  amount: BigInt(count),
});

export function inspectEntry(key: string, value: string): Holding {
  const group = key.slice("srf/".length);
  if (isSerials(group)) return inspectSerials(readStored<StoredSerials>(value)?.issued ?? []);
  const number = group.slice(scheduleGroup("").length);
  const schedules = readStored<StoredSchedules>(value)?.schedules ?? [];
  const scopes = new Set(schedules.map(({ alc, fiscalYear }) => `${alc}/${fiscalYear}`));
  return {
    records: schedules.map(({ code, file, cents, header }) => ({
      type: code,
      key: maskTaxIds(number),
      batch: file,
      firstBatch: file,
      amount: formatCents(BigInt(cents)),
      // An earlier release stored headers unmasked.
      text: maskRecord(BATCH_HEADER, header),
    })),
    notes: [],
    faults: scopes.size < schedules.length ? [`Schedule ${maskTaxIds(number)} was accepted twice.`] : [],
    shares: schedules.filter(({ code }) => code === "BC").map(({ payments }) => checksShare(number, payments)),
  };
}

function inspectSerials(issued: readonly IssuedChecks[]): Holding {
  const faults: string[] = [];
  let next = 0;
  for (const { first, count } of issued.toSorted((a, b) => a.first - b.first)) {
    if (first < next) faults.push(`Check ${first} was accepted twice.`);
    next = Math.max(next, first + count);
  }
  return { records: [], notes: [], faults, shares: issued.map(({ schedule, count }) => checksShare(schedule, -count)) };
}
