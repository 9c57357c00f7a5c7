import type { EscrowPayment, SrfSettings } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import { formatCents, formatDollars } from "../../values/money.ts";
import { totalOf } from "./escrow.ts";
import type { Trouble } from "./trouble.ts";

/** This class finds the AIPs that are due money and have no payee, so that an export can pay the others. */
export class MissingPayees {
  private readonly settings: SrfSettings;
  private readonly aips: string[] = [];

  constructor(settings: SrfSettings) {
    this.settings = settings;
  }

  /** Says why an AIP's payments cannot go in the file, if they cannot. */
  troubleWith(aip: string, payments: readonly EscrowPayment[]): Trouble | undefined {
    if (payments.length === 0 || this.settings.payees[aip] !== undefined) return undefined;
    this.aips.push(aip);
    const due = formatDollars(formatCents(totalOf(payments)));
    return {
      trouble: `${due} is due to ${aip}, for which the settings have no payee. Add one with "winnow export payee ${aip}", and export again.`,
    };
  }

  /** An export that would pay nobody calls this, so that it takes no number while money is due. */
  refuseIfAny(): void {
    if (this.aips.length === 0) return;
    throw new Refusal(
      "no-payee",
      `Escrow is due to ${this.aips.join(", ")}, for which the settings have no payee. Add each to "payees" with "winnow export payee", and export again.`,
    );
  }
}
