import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { writeSection } from "../../lib/formats/edas/write/write.ts";

/* node bench/large/edas.ts OUT_FILE MEGABYTES: an eDAS document in which every section is acceptable. */

const [path, megabytes = "100"] = process.argv.slice(2);
if (path === undefined) throw new Error("Usage: node bench/large/edas.ts OUT_FILE MEGABYTES");

const POLICY = {
  REINSURANCE_YEAR: "2010",
  APPROVED_INS_PROVIDER: "ZZ",
  LOCATION_STATE: "53",
  COMPANY: "205",
  INSURANCE_PLAN_CD: "63",
};

const SECTIONS = [
  writeSection("PAYMENT", {
    RECORD_NUMBER: "001",
    CROP_YEAR: "2010",
    PAYMENT_TYPE: "00",
    PAID_AMOUNT: "1480.00",
    PREPAYMENT_FLAG: "1",
    PAID_DT: "02/22/2010",
  }),
  writeSection("PAYMENT", { RECORD_NUMBER: "001", PAID_AMOUNT: "1840.00" }, { PROCESS_FLAG: "2" }),
  writeSection("DISBURSEMENT", {
    RECORD_NUMBER: "001",
    CLAIM_NUMBER: "00000733",
    TOTAL_REINSURANCE_YEAR: "2010",
    MEMO_COMPANY: "205",
    TOTAL_LOSS_CODE: "E",
    ESCROW_DRAFT_NUM: "000081177",
    DRAFT_ISSUED_DT: "11/08/2010",
    TOTAL_AMOUNT: "6250.00",
  }),
];

function* document(): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<EDAS>\n';
  for (let policy = 1, size = 0; size < Number(megabytes) * 1e6; policy++) {
    const text = `${writeSection("POLICY", { ...POLICY, POLICY_NUMBER: `${policy}`.padStart(7, "0") }, {}, SECTIONS)}\n`;
    size += text.length;
    yield text;
  }
  yield "</EDAS>\n";
}

await pipeline(document, createWriteStream(path));
