import { type Cents, formatCents, toCents } from "../../../values/money.ts";
import { find, type Node } from "./node.ts";

/** Writes an amount as section 7.2 does: 2145.5 and 2145, never 2145.50 or 2145.00. */
export function writeAmount(cents: Cents): string {
  return formatCents(cents).replace(/\.00$|0$/, "");
}

/** Returns undefined for an amount that is absent or broke its rule. */
export function centsIn(amount: string | undefined): Cents | undefined {
  return amount ? toCents(amount) : undefined;
}

export const magnitude = (cents: Cents): Cents => (cents < 0n ? -cents : cents);

export function isNonAccountable(typeOrStatus: string | undefined): boolean {
  return typeOrStatus?.toLowerCase() === "non-accountable";
}

export function isAccountable({ attributes }: Node): boolean {
  return !isNonAccountable(attributes.FinancialTransactionType) && !isNonAccountable(attributes.Status);
}

/** Returns what a voucher or a financial transaction adds to a control total. */
export function controlAmount(record: Node): Cents | undefined {
  if (record.name === "Summary") return centsIn(record.attributes.TotalAmount);
  return isAccountable(record) ? centsIn(find(record, "Payment")?.attributes.Amount) : 0n;
}

/** This is a `Sum` as plain JSON. */
export interface SumData {
  readonly count: number;
  readonly gross: string;
  readonly net: string;
  readonly known: boolean;
}

/** This counts and sums vouchers or financial transactions. */
export class Sum {
  count = 0;
  /** The gross is the credits and debits added together. */
  gross = 0n;
  /** The net is the credits minus the debits. */
  net = 0n;
  /** This becomes false once an amount cannot be read. */
  known = true;

  static of(records: Iterable<Node>): Sum {
    const sum = new Sum();
    for (const record of records) sum.add(record);
    return sum;
  }

  add(record: Node): void {
    const cents = controlAmount(record);
    this.count++;
    if (cents === undefined) this.known = false;
    else {
      this.gross += cents;
      this.net += record.attributes.IsCredit === "0" ? -cents : cents;
    }
  }

  toData(): SumData {
    return { count: this.count, gross: formatCents(this.gross), net: formatCents(this.net), known: this.known };
  }

  addData({ count, gross, net, known }: SumData): void {
    this.count += count;
    this.gross += toCents(gross);
    this.net += toCents(net);
    this.known &&= known;
  }

  /** Says whether the credits and debits net to a voucher's amount, on the voucher's side. */
  netsTo(cents: Cents, isCredit: string | undefined): boolean {
    return this.net === (isCredit === "0" ? -cents : cents);
  }
}
