import { isSoundPaymentSum } from "../../../rules/payments.ts";
import type { Cents } from "../../../values/money.ts";
import { isMemo, isSoundLossSum, needsCheckNumber } from "../../legacy/losses.ts";
import type { LegacyStoredPolicy, LegacyStoredRecord } from "../../legacy/stored.ts";
import { DISBURSEMENT, layoutOf, PAYMENT_SECTION } from "../layouts/tags.ts";
import { canonical, readAmount, type TagValues } from "../layouts/values.ts";

/** A DISBURSEMENT's Record Number is unique within its crop. The crop is absent if the section was sent or stored without one. */
export interface Crop {
  readonly crop?: string | undefined;
  readonly county?: string | undefined;
}

/** An address identifies the stored section that a sent section refers to. */
export interface Address extends Crop {
  readonly type: string;
  readonly key: string;
  /** An addition's Claim Number distinguishes it from a stored section whose crop is not known. */
  readonly claim?: string | undefined;
}

/** A stored section's key is its Record Number. */
export interface StoredSection extends LegacyStoredRecord, Crop {
  readonly values: TagValues;
  /** The section was sent under this Insurance Plan Code, which a modification uses if it sends none. */
  readonly plan?: string | undefined;
}

export interface SectionSum {
  /** This names what is added up, worded as the subject of a sentence. */
  readonly name: string;
  readonly type: string;
  readonly amount: Cents;
  readonly count: number;
}

export function amountOf({ type, values }: StoredSection): Cents {
  return readAmount(values[layoutOf(type)?.amount.name ?? ""]) ?? 0n;
}

/** Formats a key like `001` or, with a county and a crop, like `153/0801/001`. */
export function fullKeyOf({ county, crop, key }: Address): string {
  return [county && `${county}/`, crop && `${crop}/`, key].join("");
}

export function claimOf({ values }: StoredSection): string {
  return canonical(DISBURSEMENT.claimNumber, values[DISBURSEMENT.claimNumber.name]);
}

/** Two codes may name one thing unless both are known and they differ. */
const mayBeSame = (a: string | undefined, b: string | undefined): boolean =>
  a === undefined || b === undefined || a === b;

export function mayBeSameCrop(a: Crop, b: Crop): boolean {
  return mayBeSame(a.crop, b.crop) && mayBeSame(a.county, b.county);
}

/** Returns a text that is the same for all the disbursements with one date and amount, and one check, draft or policy credited. */
function checkOf({ values }: StoredSection): string | undefined {
  const { lossCode, memoCompany, draftNumber, issuedDate, totalAmount } = DISBURSEMENT;
  const code = values[lossCode.name] ?? "";
  if (!needsCheckNumber(code) && !isMemo(code)) return undefined;
  const paidTo = isMemo(code) ? [lossCode, memoCompany, draftNumber] : [draftNumber];
  return [...paidTo, issuedDate, totalAmount].map((tag) => canonical(tag, values[tag.name])).join(" ");
}

function sumNameOf({ type, values }: StoredSection): string {
  if (type === PAYMENT_SECTION.code) return "The policy's payments";
  const { claimNumber, lossCode } = DISBURSEMENT;
  return `The disbursements of claim ${canonical(claimNumber, values[claimNumber.name])} with code ${values[lossCode.name]}`;
}

function isBroken({ type, amount, count }: SectionSum): boolean {
  return count > 0 && !(type === PAYMENT_SECTION.code ? isSoundPaymentSum(amount) : isSoundLossSum(amount));
}

/** A book holds a policy's sections and their running sums, while the document's sections are applied one by one. */
export class Book {
  hasPremium: boolean;
  private readonly sections = new Set<StoredSection>();
  /** This indexes the sections by type and Record Number, and also by check. */
  private readonly indexed = new Map<string, Set<StoredSection>>();
  private readonly sums = new Map<string, SectionSum>();

  constructor({ premium, records }: LegacyStoredPolicy<StoredSection>) {
    this.hasPremium = premium === true;
    for (const section of records) this.replace(undefined, section);
  }

  get policy(): LegacyStoredPolicy<StoredSection> {
    return { version: 1, premium: this.hasPremium || undefined, records: [...this.sections] };
  }

  get brokenSums(): SectionSum[] {
    return [...this.sums.values()].filter(isBroken);
  }

  /** Returns the section with exactly this address, or else all those that it could refer to because a crop is not known. */
  find(address: Address): StoredSection[] {
    const numbered = [...(this.indexed.get(address.type + address.key) ?? [])];
    const exact = numbered.filter(({ crop, county }) => crop === address.crop && county === address.county);
    if (exact.length > 0) return exact;
    const isItsCrop = (stored: StoredSection): boolean =>
      (stored.crop !== undefined && stored.crop === address.crop) || mayBeSame(address.claim, claimOf(stored));
    return numbered.filter((stored) => mayBeSameCrop(stored, address) && isItsCrop(stored));
  }

  /** Returns another disbursement with the same check or memo, date and amount. One batch may share a check equally between crops. */
  sameCheck(section: StoredSection): StoredSection | undefined {
    const alike = [...(this.indexed.get(checkOf(section) ?? "") ?? [])];
    return alike.find((other) => other !== section && (other.batch !== section.batch || mayBeSameCrop(other, section)));
  }

  /** Returns the sums that `replace` would break. */
  wouldBreak(before: StoredSection | undefined, after: StoredSection | undefined): SectionSum[] {
    return this.sumsAfter(before, after).filter(isBroken);
  }

  /** Adds, changes or deletes one section. */
  replace(before: StoredSection | undefined, after: StoredSection | undefined): void {
    for (const sum of this.sumsAfter(before, after)) this.sums.set(sum.name, sum);
    if (before !== undefined) for (const holder of this.holdersOf(before)) holder.delete(before);
    if (after !== undefined) for (const holder of this.holdersOf(after)) holder.add(after);
  }

  private holdersOf(section: StoredSection): Set<StoredSection>[] {
    const names = [section.type + section.key, checkOf(section)].filter((name) => name !== undefined);
    for (const name of names) if (!this.indexed.has(name)) this.indexed.set(name, new Set());
    return [this.sections, ...names.flatMap((name) => this.indexed.get(name) ?? [])];
  }

  private sumsAfter(before: StoredSection | undefined, after: StoredSection | undefined): SectionSum[] {
    const touched = new Map<string, SectionSum>();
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
