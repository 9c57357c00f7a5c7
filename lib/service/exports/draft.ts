import type {
  AwaitingClaim,
  ChangedClaim,
  EscrowPayment,
  HeldCheck,
  LeftOutLane,
  SrfRequest,
} from "../../contract/exports.ts";
import { type LaneId, laneName } from "../../ledger/lane.ts";
import { undashed } from "../../values/dates.ts";
import { formatCents } from "../../values/money.ts";
import { claimOf, type Funding, type LaneEscrow, totalOf } from "./escrow.ts";
import type { Holds } from "./holds.ts";
import { reconcile } from "./reconcile.ts";
import { fundedIn, type Register, withoutCopies } from "./register.ts";
import type { KnownChecks } from "./repeats.ts";
import { sixDigits } from "./srf-file.ts";
import { DISBURSEMENTS_HEADER, disbursementRows, type PaidTwice, type PaidUnchecked } from "./statements.ts";

/** This holds a lane's escrow, and what earlier exports have paid of it. */
export interface LaneBooks {
  readonly lane: LaneId;
  readonly escrow: LaneEscrow;
  readonly register: Register | undefined;
}

/** A draft holds an SRF export's sums and lists, which grow a lane at a time. */
export class Draft {
  readonly number: number;
  readonly payments: EscrowPayment[] = [];
  readonly leftOut: LeftOutLane[] = [];
  readonly rows = [DISBURSEMENTS_HEADER];
  readonly changed: ChangedClaim[] = [];
  readonly awaiting: AwaitingClaim[] = [];
  readonly held: HeldCheck[] = [];
  readonly released: HeldCheck[] = [];
  readonly paidTwice: PaidTwice[] = [];
  readonly paidUnchecked: PaidUnchecked[] = [];
  readonly paid: Record<string, readonly Funding[]> = {};
  ledger = 0n;
  outsideDates = 0n;
  private readonly request: SrfRequest;
  private readonly holds: Holds;

  constructor(number: number, request: SrfRequest, holds: Holds) {
    this.number = number;
    this.request = request;
    this.holds = holds;
  }

  /** Returns the holds that the next export starts from. */
  get standingHolds(): HeldCheck[] {
    return [...this.held, ...this.holds.heldIn(this.leftOut)];
  }

  /** Returns the lane's next register. `known` has what was paid in every year of the lane's AIP. */
  add({ lane, escrow, register }: LaneBooks, known: KnownChecks): Register {
    const { from, to } = this.request;
    const found = reconcile(escrow.accepted, register?.exported ?? [], undashed(from), undashed(to), {
      repeatIn: (funding) => known.addStanding({ year: lane.year, funding }),
      isReleased: (funding) => this.holds.isReleased(lane, funding),
    });
    this.ledger += found.ledger;
    this.outsideDates += found.outsideDates;
    for (const claim of found.changed) this.changed.push({ ...lane, ...claim });
    for (const claim of escrow.awaiting) this.awaiting.push(claim);
    for (const { funding, repeats } of found.held) this.held.push(this.holds.describe(lane, funding, repeats));
    for (const { funding, repeats } of found.released) this.released.push(this.holds.describe(lane, funding, repeats));
    // Nothing was held back or released while an old register was written, so its repeats were paid unseen.
    if (register !== undefined && register.funded === undefined)
      for (const repeat of found.paidRepeats) this.paidTwice.push({ ...lane, ...repeat });
    const unchecked = new Set(escrow.unchecked);
    for (const funding of found.due)
      if (unchecked.has(claimOf(funding))) this.paidUnchecked.push({ ...lane, ...funding });
    if (found.due.length > 0) {
      const paymentId = `${sixDigits(this.number)}-${lane.aip}-${lane.year}`;
      const payment = { paymentId, ...lane, checks: found.due.length, amount: formatCents(totalOf(found.due)) };
      this.payments.push(payment);
      this.paid[laneName(lane)] = found.due;
      this.rows.push(disbursementRows(payment, found.due));
    }
    return {
      escrow,
      exported: found.exported,
      funded: withoutCopies([...fundedIn(register, escrow), ...found.funded]),
    };
  }
}
