import type { Excerpt, Finding } from "../../../rules/finding.ts";
import type { Cents } from "../../../values/money.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import type { BATCH_HEADER, DETAIL, FieldIdOf, PARTY, PROCUREMENT, TAS_BETC } from "../layouts/layouts.ts";
import { type AllowedValues, NUMBER } from "../layouts/values.ts";
import { maskRecord } from "../write/privacy.ts";

const ZEROS = /^0+$/;

export function valuesOf(field: Field): AllowedValues | undefined {
  return field.values ?? (field.type === "N" ? NUMBER : undefined);
}

export function isRequired({ required }: Field, code: string): boolean {
  return required === true || (required?.includes(code) ?? false);
}

/** This holds a record of a known code, and the findings on it. */
export class SrfRecord<Id extends string = string> {
  readonly layout: Layout<Id>;
  readonly code: string;
  /** The text stops where the filler starts. */
  readonly text: string;
  readonly line: number;
  readonly findings: Finding[] = [];

  constructor(layout: Layout<Id>, text: string, line: number) {
    this.layout = layout;
    this.code = text.slice(0, 2);
    this.text = text.slice(0, layout.fillerStart).padEnd(layout.fillerStart);
    this.line = line;
  }

  is<Other extends string>(layout: Layout<Other>): this is SrfRecord<Other> {
    return (this.layout as Layout) === layout;
  }

  /** Returns a field's trimmed text. It is empty if the field is blank, or holds zeros and only other record codes need it. */
  sent(id: Id): string {
    const field = this.layout.field[id];
    const value = this.text.slice(field.start, field.end).trim();
    return field.required !== undefined && ZEROS.test(value) && !isRequired(field, this.code) ? "" : value;
  }

  /** Returns a field's value with its justification corrected, or undefined if it is absent or malformed. */
  value(id: Id): string | undefined {
    const field = this.layout.field[id];
    const sent = this.sent(id);
    if (sent === "") return undefined;
    const values = valuesOf(field);
    const value = field.type === "N" && !values?.exact ? sent.padStart(field.end - field.start, "0") : sent;
    return values === undefined || values.has(value) ? value : undefined;
  }

  /** Returns a field as a number, which is an amount in cents or a count. */
  number(id: Id): Cents | undefined {
    const value = this.value(id);
    return value === undefined ? undefined : BigInt(value);
  }

  /** Returns the record masked for display, with the field at fault marked. */
  excerpt({ rule, field = rule.field }: Finding): Excerpt {
    const marked = this.layout.fields.find(({ label }) => label.number === field?.number);
    const text = maskRecord(this.layout, this.text).replace(/[^ -~\xa1-\xff]/g, "\uFFFD");
    return { text: text.trimEnd().padEnd(marked?.end ?? 0), start: marked?.start, end: marked?.end };
  }
}

export type BatchHeader = SrfRecord<FieldIdOf<typeof BATCH_HEADER>>;
export type Detail = SrfRecord<FieldIdOf<typeof DETAIL>>;
export type Party = SrfRecord<FieldIdOf<typeof PARTY>>;
export type TasBetc = SrfRecord<FieldIdOf<typeof TAS_BETC>>;
export type Procurement = SrfRecord<FieldIdOf<typeof PROCUREMENT>>;

/** A payment is a Detail Payment Record with its batch's header and the records that name its PaymentID. */
export interface Payment {
  readonly header: BatchHeader;
  readonly detail: Detail;
  readonly parties: readonly Party[];
  readonly tasBetcs: readonly TasBetc[];
  readonly procurements: readonly Procurement[];
}
