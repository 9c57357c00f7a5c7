import type { ExportVoid, SrfExport } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { sortable } from "../../ledger/table.ts";
import { type Cents, formatCents, formatDollars } from "../../values/money.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";
import type { Draft } from "./draft.ts";
import { type Funding, totalOf } from "./escrow.ts";
import { type Logged, readExport } from "./log.ts";
import { lessPaid } from "./reconcile.ts";
import { type PaidByLane, type Register, readRegister } from "./register.ts";
import { readList, unshelve } from "./shelf.ts";

// A void only says that an export's file was never paid. The next export takes that file's dollars off the registers,
// and logs that it has, in the one write that gives it its number. So they fall due again exactly once.

const VOIDS = "export-voids";

export function listVoids(): Promise<ExportVoid[]> {
  return table().list<ExportVoid>(VOIDS);
}

/** The first void of an export stands, so a request may be sent again. */
export async function voidExport(
  number: number,
  by: string,
  reason: string,
): Promise<{ void: ExportVoid; alreadyVoid: boolean }> {
  const { export: made } = await readExport({ kind: "srf", number });
  if (made.fileName === null)
    throw new Refusal("conflict", `Export srf/${number} paid nothing, so there is nothing to void.`);
  const key = { pk: VOIDS, sk: sortable(number) };
  const earlier = await table().getJournalled<ExportVoid>(key);
  const fresh = { number, amount: made.totalAmount, by, at: now().toISOString(), reason };
  return { void: earlier ?? (await table().create(key, fresh)), alreadyVoid: earlier !== undefined };
}

/** This class holds the voids that an export must act on. A lane that the export leaves out keeps its part for the next one. */
export class PendingVoids {
  private readonly done: readonly string[];
  /** These are the voided exports whose dollars some register still counts. */
  private readonly pending: readonly Logged<SrfExport>[];

  private constructor(done: readonly string[], pending: readonly Logged<SrfExport>[]) {
    this.done = done;
    this.pending = pending;
  }

  static async after(last: Logged | undefined): Promise<PendingVoids> {
    const done = last?.voidsApplied ?? [];
    const pending: Logged<SrfExport>[] = [];
    for (const { number } of await listVoids())
      if (number <= (last?.export.number ?? 0) && !done.includes(`${number}`))
        pending.push((await readExport({ kind: "srf", number })) as Logged<SrfExport>);
    return new PendingVoids(done, pending);
  }

  /** Returns what the register counts as exported, less what the voided files paid. The draft is told of each void. */
  async stillExported(lane: LaneId, register: Register, draft: Draft): Promise<readonly Funding[]> {
    const name = laneName(lane);
    let exported = await readList(register.exported);
    for (const voided of this.pending) {
      const { number } = voided.export;
      const part = `${number}/${name}`;
      if (!partsOf(voided).includes(part) || this.done.includes(part)) continue;
      const paid = await paidBy(voided, lane);
      const before = totalOf(exported);
      exported = lessPaid(exported, paid);
      const freed = before - totalOf(exported);
      if (freed > 0n)
        draft.notices.push(
          `Export srf/${number} was voided, so ${dollars(freed)} of ${name} no longer counts as exported.`,
        );
      if (freed < totalOf(paid))
        draft.notices.push(
          `Of voided export srf/${number}, ${dollars(totalOf(paid) - freed)} of ${name} cannot be traced to a claim. It still counts as exported.`,
        );
      draft.voidsApplied.push(part);
    }
    return exported;
  }

  /** Gives the next `Logged.voidsApplied`. */
  applied(draft: Draft): string[] {
    const done = [...this.done, ...draft.voidsApplied];
    const whole = this.pending
      .filter((voided) => partsOf(voided).every((part) => done.includes(part)))
      .map((voided) => `${voided.export.number}`);
    return [...done.filter((name) => !whole.includes(name.split("/")[0] as string)), ...whole];
  }
}

const dollars = (cents: Cents): string => formatDollars(formatCents(cents));

const partsOf = ({ export: { number, payments } }: Logged<SrfExport>): string[] =>
  payments.map((payment) => `${number}/${laneName(payment)}`);

async function paidBy(logged: Logged, lane: LaneId): Promise<readonly Funding[]> {
  if (logged.paid !== undefined)
    return readList((await unshelve<PaidByLane>("exports", logged.paid))[laneName(lane)] ?? []);
  // An export of the first release kept no such list. What it paid is what it added to the register.
  const { number } = logged.export;
  const before = number === 1 ? undefined : await readExport({ kind: "srf", number: number - 1 });
  const exportedBy = async (each: Logged | undefined): Promise<readonly Funding[]> =>
    readList((await readRegister(lane, each))?.exported ?? []);
  return lessPaid(await exportedBy(logged), await exportedBy(before));
}
