import type { ExportVoid } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import { laneName } from "../../ledger/lane.ts";
import { sortable } from "../../ledger/table.ts";
import { type Cents, formatCents, formatDollars } from "../../values/money.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";
import type { LaneBooks } from "./draft.ts";
import { type Funding, totalOf } from "./escrow.ts";
import { type Logged, readExport } from "./log.ts";
import { lessPaid } from "./reconcile.ts";
import { type PaidByLane, type Register, unshelve } from "./register.ts";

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

interface Pending {
  readonly number: number;
  /** This is what the voided file paid, in each lane whose register still counts those dollars. */
  readonly left: Map<string, readonly Funding[]>;
}

/** This class holds the voids that an export must act on. A lane that the export leaves out keeps its part for the next one. */
export class PendingVoids {
  readonly notices: string[] = [];
  private readonly done: string[];
  private readonly pending: readonly Pending[];

  private constructor(done: readonly string[], pending: readonly Pending[]) {
    this.done = [...done];
    this.pending = pending;
  }

  static async after(last: Logged | undefined): Promise<PendingVoids> {
    const done = last?.voidsApplied ?? [];
    const pending: Pending[] = [];
    for (const { number } of await listVoids()) {
      if (number > (last?.export.number ?? 0) || done.includes(`${number}`)) continue;
      const left = Object.entries(await paidBy(number)).filter(([lane]) => !done.includes(`${number}/${lane}`));
      pending.push({ number, left: new Map(left) });
    }
    return new PendingVoids(done, pending);
  }

  applyTo(books: LaneBooks): LaneBooks {
    const lane = laneName(books.lane);
    let { register } = books;
    for (const { number, left } of this.pending) {
      const paid = left.get(lane);
      if (paid === undefined || register === undefined) continue;
      const exported = lessPaid(register.exported, paid);
      const freed = totalOf(register.exported) - totalOf(exported);
      if (freed > 0n)
        this.notices.push(
          `Export srf/${number} was voided, so ${dollars(freed)} of ${lane} no longer counts as exported.`,
        );
      if (freed < totalOf(paid))
        this.notices.push(
          `Of voided export srf/${number}, ${dollars(totalOf(paid) - freed)} of ${lane} cannot be traced to a claim. It still counts as exported.`,
        );
      register = { ...register, exported };
      left.delete(lane);
      this.done.push(`${number}/${lane}`);
    }
    return { ...books, register };
  }

  /** Gives the next `Logged.voidsApplied`. */
  applied(): string[] {
    const whole = this.pending.filter(({ left }) => left.size === 0).map(({ number }) => `${number}`);
    return [...this.done.filter((name) => !whole.includes(name.split("/")[0] as string)), ...whole];
  }
}

const dollars = (cents: Cents): string => formatDollars(formatCents(cents));

async function paidBy(number: number): Promise<PaidByLane> {
  const logged = await readExport({ kind: "srf", number });
  if (logged.paid !== undefined) return unshelve<PaidByLane>("exports", logged.paid);
  // An export of the first release kept no such list. What it paid is what it added to the registers.
  const before = number === 1 ? undefined : await readExport({ kind: "srf", number: number - 1 });
  const exportedOf = async (key: string | undefined): Promise<readonly Funding[]> =>
    key === undefined ? [] : (await unshelve<Register>("exports", key)).exported;
  const paid: Record<string, readonly Funding[]> = {};
  for (const [lane, key] of Object.entries(logged.registers ?? {}))
    if (key !== before?.registers?.[lane])
      paid[lane] = lessPaid(await exportedOf(key), await exportedOf(before?.registers?.[lane]));
  return paid;
}
