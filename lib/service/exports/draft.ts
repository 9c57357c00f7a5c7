import type { AwaitingClaim, ChangedClaim, EscrowPayment, LeftOutLane } from "../../contract/exports.ts";
import type { LaneId } from "../../ledger/lane.ts";
import type { Funding } from "./escrow.ts";
import { Listing } from "./listing.ts";
import type { Hold } from "./reconcile.ts";
import type { StoredList } from "./shelf.ts";
import {
  awaitingRow,
  changedRow,
  type Disbursement,
  disbursementRow,
  type PaidTwice,
  type PaidUnchecked,
  paidTwiceRow,
  paidUncheckedRow,
} from "./statements.ts";

/**
 * A draft holds an SRF export's sums and lists. Each AIP has a draft of its own, which joins the export's only once the AIP
 * can be paid, so nothing is recorded for one that is left out.
 */
export class Draft {
  readonly payments: EscrowPayment[] = [];
  readonly leftOut: LeftOutLane[] = [];
  readonly notices: string[] = [];
  readonly disbursements = new Listing<Disbursement>(disbursementRow);
  readonly changed = new Listing<ChangedClaim>(changedRow);
  readonly awaiting = new Listing<AwaitingClaim>(awaitingRow);
  readonly paidTwice = new Listing<PaidTwice>(paidTwiceRow);
  readonly paidUnchecked = new Listing<PaidUnchecked>(paidUncheckedRow);
  readonly held: (Hold & { readonly lane: LaneId })[] = [];
  readonly released: (Hold & { readonly lane: LaneId })[] = [];
  /** These give, by the lane's name, the key of its next register and what the export pays in it. */
  readonly registers: Record<string, string> = {};
  readonly paid: Record<string, StoredList<Funding>> = {};
  /** These name the voids that the next registers take account of, as `12/XX/2027`. */
  readonly voidsApplied: string[] = [];
  ledger = 0n;
  outsideDates = 0n;
  uncheckedAmount = 0n;

  append(other: Draft): void {
    this.payments.push(...other.payments);
    this.leftOut.push(...other.leftOut);
    this.notices.push(...other.notices);
    this.disbursements.append(other.disbursements);
    this.changed.append(other.changed);
    this.awaiting.append(other.awaiting);
    this.paidTwice.append(other.paidTwice);
    this.paidUnchecked.append(other.paidUnchecked);
    for (const hold of other.held) this.held.push(hold);
    for (const hold of other.released) this.released.push(hold);
    Object.assign(this.registers, other.registers);
    Object.assign(this.paid, other.paid);
    this.voidsApplied.push(...other.voidsApplied);
    this.ledger += other.ledger;
    this.outsideDates += other.outsideDates;
    this.uncheckedAmount += other.uncheckedAmount;
  }
}
