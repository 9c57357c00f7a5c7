import type { Cents } from "../../../values/money.ts";
import type { Layout } from "../layouts/layout.ts";
import {
  BATCH_HEADER,
  BATCH_TRAILER,
  DETAIL,
  FILE_HEADER,
  FILE_TRAILER,
  type FieldIdOf,
  LAYOUT_OF_CODE,
  PARTY,
  PROCUREMENT,
  TAS_BETC,
} from "../layouts/layouts.ts";
import { RECORD_LENGTH } from "../read/recognise.ts";
import { SrfRecord } from "../read/record.ts";

/** This holds a record's values by field ID. An amount is in cents. A field that is left out is written as blanks. */
export type Fields<Id extends string = string> = { readonly [Key in Id]?: string | number | bigint | undefined };

type Without<L, Given extends string> = Fields<Exclude<FieldIdOf<L>, Given>>;

export interface PaymentToWrite {
  readonly detail: Without<typeof DETAIL, "amount"> & { readonly amount: Cents };
  readonly parties: readonly Without<typeof PARTY, "paymentId">[];
  readonly tasBetcs?: readonly Without<typeof TAS_BETC, "paymentId">[];
  readonly procurements?: readonly Without<typeof PROCUREMENT, "paymentId">[];
}

export interface BatchToWrite {
  readonly code: "BN" | "BC" | "BW" | "BI" | "BA";
  readonly header: Without<typeof BATCH_HEADER, "summaryTotalAmount">;
  readonly payments: readonly PaymentToWrite[];
}

/** This is thrown rather than cut or change a value to fit. The message omits the value, which may be an account number. */
export class UnwritableValue extends Error {
  override readonly name = "UnwritableValue";
}

export function writeRecord<Id extends string>(layout: Layout<Id>, code: string, values: Fields<NoInfer<Id>>): string {
  let text = code;
  for (const { id, label, type, start, end } of layout.fields) {
    const value = `${values[id] ?? ""}`;
    const width = end - start;
    if (value.length > width)
      throw new UnwritableValue(`${label.name} has room for ${width} characters, not ${value.length}.`);
    if (/[^ -~]/.test(value)) throw new UnwritableValue(`${label.name} may hold only printable ASCII characters.`);
    if (type === "N" && value.startsWith("-")) throw new UnwritableValue(`${label.name} cannot be below zero.`);
    text += type === "N" && value !== "" ? value.padStart(width, "0") : value.padEnd(width);
  }
  return text.padEnd(RECORD_LENGTH);
}

/** Reverses `writeRecord`. Returns undefined if the line has no known record code. */
export function readRecord(text: string): { layout: Layout; code: string; values: Record<string, string> } | undefined {
  const layout = LAYOUT_OF_CODE.get(text.slice(0, 2));
  if (layout === undefined) return undefined;
  const record = new SrfRecord(layout, text, 0);
  const values = layout.fields.map(({ id, start, end }) => [id, record.text.slice(start, end).trim()] as const);
  return { layout, code: record.code, values: Object.fromEntries(values.filter(([, value]) => value !== "")) };
}

/** Yields a file's records, without line ends. It fills in control totals, and the PaymentID of each payment's other records. */
export function* writeFile(inputSystem: string, batches: Iterable<BatchToWrite>): Generator<string> {
  const totals = { totalCountRecords: 2, totalCount: 0, totalAmount: 0n };
  yield writeRecord(FILE_HEADER, "FH", { inputSystem, versionIdentifier: "2.0" });
  for (const batch of batches) {
    const totalAmount = batch.payments.reduce((sum, { detail }) => sum + detail.amount, 0n);
    totals.totalCount += batch.payments.length;
    totals.totalAmount += totalAmount;
    for (const record of batchRecords(batch, totalAmount)) {
      totals.totalCountRecords++;
      yield record;
    }
  }
  yield writeRecord(FILE_TRAILER, "FT", totals);
}

function* batchRecords({ code, header, payments }: BatchToWrite, totalAmount: Cents): Generator<string> {
  yield writeRecord(BATCH_HEADER, code, { ...header, summaryTotalAmount: code === "BC" ? undefined : totalAmount });
  for (const { detail, parties, tasBetcs = [], procurements = [] } of payments) {
    const { paymentId } = detail;
    yield writeRecord(DETAIL, `D${code.slice(1)}`, detail);
    for (const party of parties) yield writeRecord(PARTY, "DX", { ...party, paymentId });
    for (const tasBetc of tasBetcs) yield writeRecord(TAS_BETC, "DT", { ...tasBetc, paymentId });
    for (const procurement of procurements) yield writeRecord(PROCUREMENT, "DP", { ...procurement, paymentId });
  }
  yield writeRecord(BATCH_TRAILER, "BT", { totalCount: payments.length, totalAmount });
}
