import type { Cents } from "../../edits/money.ts";
import { isSoundPaymentSum } from "../../edits/payments.ts";
import { isSoundLossSum } from "../legacy/losses.ts";
import type { StoredPolicy, StoredRecord } from "../legacy/stored.ts";
import { DISBURSEMENT, layoutOf, PAYMENT_SECTION } from "./tags.ts";
import { canonical, readAmount, type Values } from "./values.ts";

/** Its key is its Record Number. */
export interface StoredSection extends StoredRecord {
  readonly values: Values;
  /** The Insurance Plan Code that it came under, for a modification that sends none. */
  readonly plan?: string | undefined;
}

export interface Sum {
  /** What is added up, as the subject of a sentence. */
  readonly name: string;
  readonly type: string;
  readonly amount: Cents;
  readonly count: number;
}

export function amountOf({ type, values }: StoredSection): Cents {
  return readAmount(values[layoutOf(type)?.amount.name ?? ""]) ?? 0n;
}

function sumNameOf({ type, values }: StoredSection): string {
  if (type === PAYMENT_SECTION.type) return "The policy's payments";
  const { claimNumber, lossCode } = DISBURSEMENT;
  return `The disbursements of claim ${canonical(claimNumber, values[claimNumber.name])} with code ${values[lossCode.name]}`;
}

function isBroken({ type, amount, count }: Sum): boolean {
  return count > 0 && !(type === PAYMENT_SECTION.type ? isSoundPaymentSum(amount) : isSoundLossSum(amount));
}

/** A policy's sections with their running sums, as the document's sections are applied one by one. */
export class Book {
  hasPremium: boolean;
  private readonly sections = new Map<string, StoredSection>();
  private readonly sums = new Map<string, Sum>();

  constructor({ premium, records }: StoredPolicy<StoredSection>) {
    this.hasPremium = premium === true;
    for (const section of records) this.replace(undefined, section);
  }

  get policy(): StoredPolicy<StoredSection> {
    return { version: 1, premium: this.hasPremium || undefined, records: [...this.sections.values()] };
  }

  get brokenSums(): Sum[] {
    return [...this.sums.values()].filter(isBroken);
  }

  find(type: string, key: string): StoredSection | undefined {
    return this.sections.get(type + key);
  }

  /** The sums that `replace` would break. */
  wouldBreak(before: StoredSection | undefined, after: StoredSection | undefined): Sum[] {
    return this.sumsAfter(before, after).filter(isBroken);
  }

  /** Adds, changes or deletes one section. */
  replace(before: StoredSection | undefined, after: StoredSection | undefined): void {
    for (const sum of this.sumsAfter(before, after)) this.sums.set(sum.name, sum);
    if (after !== undefined) this.sections.set(after.type + after.key, after);
    else if (before !== undefined) this.sections.delete(before.type + before.key);
  }

  private sumsAfter(before: StoredSection | undefined, after: StoredSection | undefined): Sum[] {
    const touched = new Map<string, Sum>();
    const add = (section: StoredSection, sign: number): void => {
      const name = sumNameOf(section);
      const { amount = 0n, count = 0 } = touched.get(name) ?? this.sums.get(name) ?? {};
      touched.set(name, {
        name,
        type: section.type,
        amount: amount + amountOf(section) * BigInt(sign),
        count: count + sign,
      });
    };
    if (before !== undefined) add(before, -1);
    if (after !== undefined) add(after, 1);
    return [...touched.values()];
  }
}
