import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { type BatchToWrite, type PaymentToWrite, writeFile } from "../../lib/formats/srf/write/write.ts";

/* node bench/large/srf.ts OUT_FILE MEGABYTES writes a sound SRF file: one ACH batch, as that is the hardest to hold. */

const PAYMENT_BYTES = 3 * 851;
const BANK = "021000021";
const [path, megabytes] = process.argv.slice(2);
if (path === undefined || !(Number(megabytes) > 0))
  throw new Error("Usage: node bench/large/srf.ts OUT_FILE MEGABYTES");

function payment(_: unknown, index: number): PaymentToWrite {
  const amount = BigInt(100 + ((index * 7919) % 5_000_000));
  const payeeName = `SAMPLE FARM ${index}`;
  const account = {
    agencyIdentifier: "012",
    availabilityTypeCode: "X",
    mainAccountCode: "4085",
    subAccountCode: "000",
  };
  return {
    detail: {
      paymentId: `P${index}`,
      amount,
      payeeName,
      paymentTypeCode: "Insurance",
      receivingDfi: BANK,
      dfiAccountNumber: index,
    },
    parties: [{ partyName: payeeName }],
    tasBetcs: [{ ...account, businessEventTypeCode: "DISB", amount }],
  };
}

const batch: BatchToWrite = {
  code: "BN",
  header: {
    scheduleNumber: "LARGE",
    summaryNumber: "000001",
    summaryDate: new Date().toISOString().slice(0, 10),
    voucherFormCode: "5515",
    standardEntryClassCode: "CCD",
    originatingDfi: BANK,
    agencyLocationCode: "12345678",
  },
  payments: Array.from({ length: Math.ceil((Number(megabytes) * 1024 ** 2) / PAYMENT_BYTES) }, payment),
};

await pipeline(function* (): Generator<string> {
  for (const record of writeFile("WINNOW BENCHMARK", [batch])) yield `${record}\n`;
}, createWriteStream(path));
