import { encodeFixedWidth, type FixedWidthShape } from "../../../input/fixed-width.ts";
import { type Excerpt, type Finding, rejects } from "../../../rules/finding.ts";
import { findInvisible } from "../../../values/invisible.ts";
import type { Cents } from "../../../values/money.ts";
import type { Outcome } from "../../format.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { withNullMark } from "../../legacy/causes.ts";
import { verdictOf, withSentence } from "../../legacy/findings.ts";
import { maskFinding } from "../../legacy/privacy.ts";
import {
  columnsOf,
  type Field,
  HEADER,
  type Layout,
  LOSS_TOTAL,
  PAYMENT,
  TYPE_12,
  TYPE_20,
} from "../layouts/layout.ts";
import { HEADER_LENGTH } from "../read/hidden-record.ts";
import { isLaterPayment } from "../read/recognise.ts";
import { contractOf, type DasRecord } from "../read/record.ts";
import { PAYMENT_SUM, REVERSES_AMOUNT } from "../rules/type-12.ts";
import { NUMERIC_EDITS } from "../rules/type-20.ts";
import { isCatFeeRecord } from "../settle/cat-fees.ts";
import { maskHeader, maskRecord } from "./masking.ts";
import { type DasValue, overwrite } from "./write.ts";

export const FILES = { accepted: "accepted.txt", rejected: "rejected.txt", unknown: "unknown.txt" };

/** This holds what the reader found out about the whole file. */
export interface DasReading extends FixedWidthShape {
  /** This is true if no type 20 gave a year, so that the commonest Crop Year was used. */
  readonly isYearGuessed: boolean;
}

/** Batch Number has four digits, and starts again after 9999. */
const BATCH_NUMBERS = 10_000;
const NUMERIC_RULES = new Set(NUMERIC_EDITS.map(({ id }) => id));

const yesOrNo = (holds: boolean): string => (holds ? "Y" : "N");

/** Gives a record the encoding and line end of the file. ASCII stays a string, which saves a buffer for each record. */
export function asSent(record: string, { encoding, lineEnd }: FixedWidthShape): string | Uint8Array {
  const text = record + lineEnd;
  return encoding !== "ebcdic" && Buffer.byteLength(text) === text.length ? text : encodeFixedWidth(text, encoding);
}

interface Transaction {
  readonly sequence: number;
  readonly rejected: boolean;
  readonly generated: boolean;
}

function controlValues(
  { control }: Layout,
  transaction: Transaction,
  { received, year, number }: LegacyBatch,
): DasValue[] {
  return [
    [control.time, received.time.replace(/\D/g, "").slice(0, control.time.size)],
    [control.date, received.day],
    [control.year, year],
    [control.batch, number % BATCH_NUMBERS],
    [control.sequence, transaction.sequence],
    [control.rejected, yesOrNo(transaction.rejected)],
    [control.source, transaction.generated ? "G" : "I"],
    [control.filler, ""],
  ];
}

/** A generated record keeps the fields that point at its parent. */
function returnPayment(text: string, validation: string, transaction: Transaction, batch: LegacyBatch): string {
  const noParent: DasValue[] = [
    [PAYMENT.parentSequence, 0],
    [PAYMENT.parentContract, ""],
  ];
  return overwrite(text, [
    [PAYMENT.catFeeValidation, validation],
    ...(transaction.generated ? [] : noParent),
    [PAYMENT.receiptDate, batch.received.day],
    ...controlValues(TYPE_12, transaction, batch),
  ]);
}

function returnLossTotal(record: DasRecord, transaction: Transaction, batch: LegacyBatch): string {
  return overwrite(record.whole, [
    [LOSS_TOTAL.validForEscrow, yesOrNo(!record.findings.some(({ rule }) => NUMERIC_RULES.has(rule.id)))],
    [LOSS_TOTAL.internalFiller, 0],
    ...controlValues(TYPE_20, transaction, batch),
  ]);
}

function fieldOf({ layout }: DasRecord, finding: Finding): Field | undefined {
  return layout.fields.find((field) => field === (finding.field ?? finding.rule.field));
}

/** These findings may only mean that the batch is in the wrong year's lane, away from the policy's history. */
function dependsOnYear({ rule, expected }: Finding, record: DasRecord): boolean {
  if (rule === PAYMENT_SUM || rule === REVERSES_AMOUNT) return true;
  if (rule.field === PAYMENT.prepaymentFlag) return expected === "1";
  return rule.field === HEADER.cropYear && record.fitsPicture(HEADER.cropYear);
}

/** Names an invisible character in the field or, where a lone one has shifted the field, before it. */
function invisibleCause({ whole }: DasRecord, field: Field): string | undefined {
  const start = field.begin - 1;
  const [inside, before] = [start, 0].map((from) => {
    // The record has one character for each byte, so a character that UTF-8 wrote in several is put together again.
    const bytes = whole.slice(from, start + field.size);
    const decoded = Buffer.from(bytes, "latin1").toString();
    const text = /[\u0100-\uffff]/.test(bytes) || decoded.includes("\ufffd") ? bytes : decoded;
    const found = findInvisible(text);
    return found && { ...found, column: from + found.at + 1, isLone: text[found.at] !== text[found.at + 1] };
  });
  if (inside !== undefined) return `Column ${inside.column} holds an invisible character, ${inside.codePoint}.`;
  if (before?.isLone !== true) return undefined;
  return `An invisible character, ${before.codePoint} in column ${before.column}, may have shifted it.`;
}

function explain(record: DasRecord, finding: Finding, batch: LegacyBatch): Finding {
  const field = fieldOf(record, finding);
  const isInDoubt = (batch.reading as DasReading).isYearGuessed && dependsOnYear(finding, record);
  const sentences = [
    field && rejects(finding) ? invisibleCause(record, field) : undefined,
    isInDoubt
      ? `Reinsurance Year ${batch.year} may be a guess from Crop Year. If the policy is in another, give that with --year.`
      : undefined,
    field && `See column${field.size === 1 ? "" : "s"} ${columnsOf(field)}.`,
  ];
  return sentences.reduce(
    withSentence,
    withNullMark(maskFinding(finding), field?.kind === "text" ? "send blanks" : "send zeros"),
  );
}

function excerptOf(record: DasRecord, finding: Finding): Excerpt {
  const field = fieldOf(record, finding);
  const text = maskRecord(record, record.findings);
  if (record.hiddenAt !== undefined) return { text, start: record.hiddenAt, end: record.hiddenAt + HEADER_LENGTH };
  if (field === undefined) return { text };
  const end = field.begin - 1 + field.size;
  return { text: text.padEnd(end), start: field.begin - 1, end };
}

/** A record whose fields are out of place goes back as it was sent, since Internal Use fields would overwrite its data. */
function returnRecord(record: DasRecord, validation: string, transaction: Transaction, batch: LegacyBatch): string {
  if (record.isMisshapen) return record.whole;
  return record.layout === TYPE_12
    ? returnPayment(record.whole, validation, transaction, batch)
    : returnLossTotal(record, transaction, batch);
}

/**
 * Returns the dollars to count. A generated type 12 that was sent back has none, since its type 20 counts them. A misshapen
 * record has them only if all its amounts are its own.
 */
function dollarsOf(record: DasRecord): Cents | undefined {
  const end = record.layout === TYPE_12 ? PAYMENT.prepaymentFlag : LOSS_TOTAL.filler;
  const isCutShort = record.hiddenAt !== undefined && record.hiddenAt < end.begin - 1;
  return record.isEcho || isCutShort || isLaterPayment(record.whole) ? undefined : record.amount;
}

export interface Settled {
  readonly hasDebt: boolean;
  /** These type 12s follow an accepted type 20 in accepted.txt. They were not sent, and so are not counted. */
  readonly generated: readonly string[] | undefined;
}

export function outcomeOf(record: DasRecord, { hasDebt, generated = [] }: Settled, batch: LegacyBatch): Outcome {
  const shape = batch.reading as FixedWidthShape;
  const { sequence, firstGenerated } = record.numbering;
  const verdict = verdictOf(record);
  const rejected = verdict === "R";
  const transaction = { sequence, rejected, generated: record.isEcho };
  const validation = isCatFeeRecord(record) ? yesOrNo(hasDebt && !rejected) : "";
  let text = returnRecord(record, validation, transaction, batch);
  for (const [index, payment] of generated.entries())
    text +=
      shape.lineEnd +
      returnPayment(payment, "", { sequence: firstGenerated + index, rejected, generated: true }, batch);
  return {
    position: record.place.position,
    line: record.place.line,
    type: record.layout.code,
    policy: contractOf(maskHeader(record.whole)),
    verdict,
    amount: dollarsOf(record),
    findings: record.findings.map((finding) => explain(record, finding, batch)),
    fragments: [{ file: rejected ? FILES.rejected : FILES.accepted, content: asSent(text, shape) }],
    excerpt: (finding) => excerptOf(record, finding),
  };
}
