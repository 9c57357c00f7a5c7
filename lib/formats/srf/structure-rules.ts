import type { Layout } from "./layout.ts";
import {
  BATCH_HEADER,
  BATCH_TRAILER,
  DETAIL,
  FILE_HEADER,
  FILE_TRAILER,
  PARTY,
  PROCUREMENT,
  TAS_BETC,
} from "./layouts.ts";
import { rule, type SrfRule } from "./rule.ts";

/** Rules that span records: sections 1.1 to 1.5, and the edits of section 2 that need the rest of the file or the ledger. */
export const STRUCTURE = {
  length: rule({ id: 30000001, effect: "file", message: "Each record must be 850 positions long." }),
  characters: rule({
    id: 30000002,
    effect: "file",
    message:
      "Outside filler, a record may hold only printable ASCII characters or, in EBCDIC, bytes above hexadecimal 3F.",
    note: "The exhibit forbids hexadecimal 00 to 3F, which are the control codes of EBCDIC. In any other encoding, Winnow allows ASCII 20 to 7E.",
  }),
  oneRecord: rule({
    id: 30000018,
    effect: "file",
    source: "reading",
    message: "A record's filler must not hold another record.",
    note: "Where the lost line end makes the record too long or too short, rule 30000001 reports it.",
  }),
  recordCode: rule({
    id: 30000003,
    effect: "file",
    message: "Record Code must be FH, BN, BC, BW, BI, BA, DN, DC, DW, DI, DA, DX, DT, DP, BT or FT.",
  }),
  headerFirst: rule({
    id: 30000004,
    on: FILE_HEADER,
    effect: "file",
    message: "A file starts with its one File Header Record.",
  }),
  trailerLast: rule({
    id: 30000005,
    on: FILE_TRAILER,
    effect: "file",
    message: "A file ends with its one File Trailer Control Record.",
  }),
  hasBatch: rule({ id: 30000006, on: FILE_TRAILER, effect: "file", message: "A file must hold at least one batch." }),
  inBatch: rule({
    id: 30000007,
    effect: "file",
    message: "The records of a batch must follow its Batch Header Record.",
  }),
  hasTrailer: rule({
    id: 30000008,
    on: BATCH_HEADER,
    effect: "file",
    message: "A batch ends with a Batch Trailer Control Record.",
  }),
  hasPayment: rule({
    id: 30000009,
    on: BATCH_HEADER,
    effect: "file",
    message: "A batch must hold at least one Detail Payment Record.",
  }),
  checksApart: rule({
    id: 30000010,
    on: BATCH_HEADER,
    effect: "file",
    message: "Check batches must be in a file of their own.",
  }),
  detailOfBatch: rule({
    id: 30000011,
    on: DETAIL,
    effect: "batch",
    source: "reading",
    message: "A payment's Record Code must match its batch's: DN in BN, DC in BC, DW in BW, DI in BI, DA in BA.",
  }),
  tasBetcsOfBatch: rule({
    id: 30000012,
    on: TAS_BETC,
    effect: "batch",
    message: "A batch may hold at most 1,000 different TAS/BETCs.",
  }),
  deadline: rule({
    id: 30000013,
    on: BATCH_HEADER,
    effect: "warning",
    message: "A payment should be reported by 7 p.m. Eastern Time on the day after its date.",
    note: "The date of payment is the earliest Check Issue Date of a check batch. For the others the file holds no settlement or value date, so the Summary Date stands in. CARS posts a late voucher to the default TAS/BETC.",
  }),

  scheduleOnceInFile: rule({
    id: 30006011,
    on: BATCH_HEADER,
    field: "scheduleNumber",
    effect: "batch",
    message: "Schedule Number must be unique within the file.",
    note: "The first batch keeps the number, and each later one is rejected.",
  }),
  scheduleUnused: rule({
    id: 30006012,
    on: BATCH_HEADER,
    field: "scheduleNumber",
    effect: "batch",
    message: "Schedule Number must not have been accepted before: for the ALC in the fiscal year or, for checks, ever.",
    note: "The fiscal year is that of the Summary Date, and starts on 1 October.",
  }),
  summaryTotal: rule({
    id: 30009011,
    on: BATCH_HEADER,
    field: "summaryTotalAmount",
    effect: "batch",
    message: "Summary Total Amount must equal the sum of the batch's payments.",
  }),
  firstSerialUnused: rule({
    id: 30019012,
    on: BATCH_HEADER,
    field: "checkFirstSerialNumber",
    effect: "batch",
    message: "Check First Serial Number must not have been issued before under the check symbol.",
  }),
  paymentIdOnce: rule({
    id: 30023011,
    on: DETAIL,
    field: "paymentId",
    effect: "batch",
    source: "reading",
    message: "PaymentID must be unique within its batch.",
  }),
  serialUnused: rule({
    id: 30058012,
    on: DETAIL,
    field: "checkSerialNumber",
    effect: "batch",
    message: "Check Serial Number must not have been issued before under the check symbol.",
  }),
  firstSerial: rule({
    id: 30058013,
    on: DETAIL,
    field: "checkSerialNumber",
    effect: "batch",
    message: "A batch's first check must have the Check First Serial Number of its header.",
  }),
  sequential: rule({
    id: 30058014,
    on: DETAIL,
    field: "checkSerialNumber",
    effect: "batch",
    message: "Check serial numbers must be sequential.",
  }),

  partyHasDetail: orphanRule(30063011, PARTY),
  tasBetcHasDetail: orphanRule(30075011, TAS_BETC),
  procurementHasDetail: orphanRule(30089011, PROCUREMENT),

  batchCount: rule({
    id: 30097011,
    on: BATCH_TRAILER,
    field: "totalCount",
    effect: "batch",
    message: "TotalCount must equal the number of payments in the batch.",
  }),
  batchAmount: rule({
    id: 30098011,
    on: BATCH_TRAILER,
    field: "totalAmount",
    effect: "batch",
    message: "TotalAmount must equal the sum of the batch's payments.",
  }),
  fileRecords: rule({
    id: 30101011,
    on: FILE_TRAILER,
    field: "totalCountRecords",
    effect: "file",
    message: "TotalCount_Records must equal the number of records in the file, headers and trailers included.",
  }),
  fileCount: rule({
    id: 30102011,
    on: FILE_TRAILER,
    field: "totalCount",
    effect: "file",
    message: "TotalCount must equal the number of payments in the file.",
  }),
  fileAmount: rule({
    id: 30103011,
    on: FILE_TRAILER,
    field: "totalAmount",
    effect: "file",
    message: "TotalAmount must equal the sum of the file's payments.",
  }),

  fellWithBatch: rule({ id: 30000031, effect: "consequence", message: "The record is rejected with its batch." }),
  fellWithFile: rule({ id: 30000032, effect: "consequence", message: "The record is rejected with the whole file." }),
  noBatchLeft: rule({
    id: 30000033,
    effect: "consequence",
    source: "reading",
    message: "The file's header and trailer are rejected, as all its batches are.",
  }),

  fileName: rule({
    id: 30000041,
    effect: "file",
    message: "The file is named PROD.PIR.<agency>.SRF.",
    unenforceable: "Winnow knows a file by its content, and PIR assigns the agency's name.",
  }),
};

function orphanRule<Id extends string>(id: number, on: Layout<Id | "paymentId">): SrfRule {
  const message = "PaymentID must match an earlier Detail Payment Record of the same batch.";
  return rule({ id, on, field: "paymentId", effect: "file", message });
}
