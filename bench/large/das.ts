import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import {
  FIRST_TOTAL,
  HEADER,
  LOSS_TOTAL,
  PAYMENT,
  TOTALS,
  type Total,
  TYPE_12,
  TYPE_20,
} from "../../lib/formats/das/layouts/layout.ts";
import { type DasValue, overwrite, writeRecord } from "../../lib/formats/das/write/write.ts";

/* node bench/large/das.ts OUT_FILE MEGABYTES: a DAS batch in which every record is acceptable. */

const [path, megabytes = "100"] = process.argv.slice(2);
if (path === undefined) throw new Error("Usage: node bench/large/das.ts OUT_FILE MEGABYTES");

const POLICY: DasValue[] = [
  [HEADER.reportingOrganization, "ZZ"],
  [HEADER.locationState, 19],
  [HEADER.company, 205],
  [HEADER.cropYear, 1998],
];
const [, MEMO = FIRST_TOTAL] = TOTALS;
/** One policy in this many credits its neighbour. The others credit themselves. */
const CREDITS_ANOTHER = 10;

function payment(recordNumber: number, cents: bigint): string {
  return writeRecord(TYPE_12, [
    ...POLICY,
    [PAYMENT.recordNumber, recordNumber],
    [PAYMENT.paymentType, "00"],
    [PAYMENT.paidAmount, cents],
    [PAYMENT.prepaymentFlag, Number(cents > 0n)],
    [PAYMENT.paidDate, "03151998"],
  ]);
}

function total(fields: Total, code: string, number: string, cents: bigint): DasValue[] {
  return [
    [fields.company, 205],
    [fields.code, code],
    [fields.number, number],
    [fields.date, "10051998"],
    [fields.amount, cents],
  ];
}

const PAYMENTS = [payment(1, 125_050n), payment(2, -2_575n)];
const LOSS = writeRecord(TYPE_20, [
  ...POLICY,
  [LOSS_TOTAL.claimNumber, 501],
  [LOSS_TOTAL.reinsuranceYear, 1998],
  [LOSS_TOTAL.recordNumber, 1],
  ...total(FIRST_TOTAL, "E", "70412", 840_000n),
  ...total(MEMO, "M", "0", 31_000n),
]);

function* policies(): Generator<string> {
  for (let policy = 1, size = 0; size < Number(megabytes) * 1e6; policy++) {
    const neighbour = `19${`${policy - 1}`.padStart(7, "0")}`;
    const loss = policy % CREDITS_ANOTHER === 0 ? overwrite(LOSS, total(MEMO, "P", neighbour, 14_500n)) : LOSS;
    const text = [...PAYMENTS, loss]
      .map((record) => `${overwrite(record, [[HEADER.policyNumber, policy]])}\n`)
      .join("");
    size += text.length;
    yield text;
  }
}

await pipeline(policies, createWriteStream(path));
