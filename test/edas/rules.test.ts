import { expect, test } from "vitest";
import { edas } from "../../lib/formats/edas/index.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { judge, Lanes } from "../support/lanes.ts";
import {
  batchOf,
  COMPANIES,
  crop,
  disbursement,
  document,
  flags,
  flagsOf,
  keyed,
  PREMIUM,
  paid,
  payment,
  policy,
} from "./sections.ts";

const inPolicy = (tags) => document([policy([payment()], tags)]);
const withPayment = (tags) => batchOf(payment(tags));
const withDisbursement = (tags) => batchOf(disbursement(tags));

/** A case is a Rule ID, the document whose last section breaks it, and options. */
function sharedCases(base, name, good, authorization, change) {
  const id = (tag, sequence) => base + tag * 1000 + sequence;
  return [
    [id(0, 1), batchOf(good()), { suspended: [name] }],
    [id(0, 2), batchOf(good({ PAID_DATE: "03/15/2010" }))],
    [id(0, 3), batchOf(good({ record_number: "001" }))],
    [id(0, 4), batchOf(good({}, flags("01")))],
    [id(0, 5), batchOf(good({}, flags(8)))],
    [id(0, 6), batchOf(good({}, flags(1, 4)))],
    [id(0, 7), batchOf(good(), keyed(name, flags(2, 1), change))],
    [id(0, 8), batchOf(good(), keyed(name, flags(3))), { answers: /^YD$/ }],
    [id(1, 1), batchOf(good({ RECORD_NUMBER: undefined }))],
    [id(1, 2), batchOf(good({ RECORD_NUMBER: "1000" }))],
    [id(1, 3), batchOf(good({ RECORD_NUMBER: "000" }))],
    [id(1, 4), batchOf(good(), good({ RECORD_NUMBER: "1" }))],
    [id(1, 5), batchOf(keyed(name, flags(2), change))],
    [id(authorization, 2), batchOf(good({ AUTHORIZATION_NUM: "123456" }, flags(1, 3)))],
    [id(authorization, 3), batchOf(good({}, flags(1, 3)))],
    [id(authorization, 4), batchOf(good({ AUTHORIZATION_NUM: "12345" }))],
  ];
}

const ACCEPTED = { answers: /^Y+$/ };

const CASES = [
  [21000001, document([policy([]), payment()])],
  [21000003, document([policy([], {}, flags(3))]), { answers: /^$/ }],
  [21006004, document([policy([payment()]), policy([disbursement()], { INSURANCE_PLAN_CD: "81" })]), ACCEPTED],
  [21001001, inPolicy({ REINSURANCE_YEAR: undefined })],
  [21001003, inPolicy({ REINSURANCE_YEAR: "2011" })],
  [21002001, inPolicy({ APPROVED_INS_PROVIDER: "" })],
  [21002003, inPolicy({ APPROVED_INS_PROVIDER: "ZY" })],
  [21002004, inPolicy({ APPROVED_INS_PROVIDER: "ZY" }), { aip: "ZY" }],
  [21003001, inPolicy({ LOCATION_STATE: undefined })],
  [21003003, inPolicy({ LOCATION_STATE: "4" })],
  [21004001, inPolicy({ COMPANY: undefined })],
  [21004002, inPolicy({ COMPANY: "2050" })],
  [21004003, inPolicy({ COMPANY: "206" })],
  [21005001, inPolicy({ POLICY_NUMBER: undefined })],
  [21005002, inPolicy({ policy_number: "0410018" })],
  [21005003, inPolicy({ POLICY_NUMBER: "0000000" })],
  [21006003, inPolicy({ INSURANCE_PLAN_CD: "AGR" })],
  ...sharedCases(22_400_000, "PAYMENT", payment, 7, { PAID_AMOUNT: "260.00" }),
  [22402001, withPayment({ CROP_YEAR: undefined })],
  [22402002, withPayment({ CROP_YEAR: "'10" })],
  [22402003, withPayment({ CROP_YEAR: "2009" })],
  [22403001, withPayment({ PAYMENT_TYPE: " " })],
  [22403003, withPayment({ PAYMENT_TYPE: "02" })],
  [22403004, inPolicy({ INSURANCE_PLAN_CD: "82" })],
  [22404001, withPayment({ PAID_AMOUNT: undefined })],
  [22404002, withPayment({ PAID_AMOUNT: "12345678901" })],
  [22404003, batchOf(paid(1, -0.01))],
  [22405001, withPayment({ PREPAYMENT_FLAG: undefined })],
  [22405002, withPayment({ PREPAYMENT_FLAG: "Y" })],
  [22405003, withPayment({ PREPAYMENT_FLAG: "2" })],
  [22405004, withPayment({ PREPAYMENT_FLAG: "0" })],
  [22405005, batchOf(PREMIUM, payment())],
  [22406002, withPayment({ PAID_DT: "02/29/2010" })],
  [22406005, withPayment({ PAID_DT: "01/01/0001" }), ACCEPTED],
  [22406003, withPayment({ PAYMENT_TYPE: "05", PAID_DT: undefined })],
  [22406004, withPayment({ PAID_DT: "12/02/2026" })],
  ...sharedCases(25_000_000, "DISBURSEMENT", disbursement, 9, { TOTAL_AMOUNT: "5" }),
  [25001006, batchOf(crop("0801", disbursement()), crop("0802", disbursement()), keyed("DISBURSEMENT", flags(3)))],
  [25006004, batchOf(disbursement(), disbursement({ RECORD_NUMBER: 2, CLAIM_NUMBER: 502 })), ACCEPTED],
  [
    25005004,
    batchOf(...[1, 2].map((n) => disbursement({ RECORD_NUMBER: n, TOTAL_LOSS_CODE: "M", ESCROW_DRAFT_NUM: "0" }))),
    ACCEPTED,
  ],
  [25007003, withDisbursement({ DRAFT_ISSUED_DT: "12/31/9999" }), ACCEPTED],
  [25002001, withDisbursement({ CLAIM_NUMBER: undefined })],
  [25002002, withDisbursement({ CLAIM_NUMBER: "C501" })],
  [25003001, withDisbursement({ TOTAL_REINSURANCE_YEAR: undefined })],
  [25003002, withDisbursement({ TOTAL_REINSURANCE_YEAR: "20100" })],
  [25003003, withDisbursement({ TOTAL_REINSURANCE_YEAR: "0000", TOTAL_LOSS_CODE: "R" })],
  [25004001, withDisbursement({ MEMO_COMPANY: undefined })],
  [25004002, withDisbursement({ MEMO_COMPANY: "ABC" })],
  [25004003, withDisbursement({ MEMO_COMPANY: "206" })],
  [25005001, withDisbursement({ TOTAL_LOSS_CODE: undefined })],
  [25005003, withDisbursement({ TOTAL_LOSS_CODE: "L" })],
  [25006002, withDisbursement({ ESCROW_DRAFT_NUM: "1234567890" })],
  [25006003, withDisbursement({ TOTAL_LOSS_CODE: "P", ESCROW_DRAFT_NUM: undefined })],
  [25007001, withDisbursement({ DRAFT_ISSUED_DT: undefined })],
  [25007002, withDisbursement({ DRAFT_ISSUED_DT: "2010-10-05" })],
  [25008001, withDisbursement({ TOTAL_AMOUNT: undefined })],
  [25008002, withDisbursement({ TOTAL_AMOUNT: "1.005" })],
  [25008003, withDisbursement({ TOTAL_AMOUNT: "0.00" })],
  [25008004, batchOf(disbursement(), disbursement({ RECORD_NUMBER: 2, TOTAL_LOSS_CODE: "O", TOTAL_AMOUNT: "-1" }))],
];

test("with the company table and a plan, good sections are accepted and nothing goes unchecked", async () => {
  const { verdicts, summary } = await judge(batchOf(payment(), disbursement({ TOTAL_AMOUNT: "+1200" })), {
    reference: COMPANIES,
  });
  expect([verdicts, summary.notChecked]).toEqual(["AA", []]);
  expect(summary.recordTypes.DISBURSEMENT.dollars.accepted).toBe("1200.00");
});

test("without them, those edits are listed as not checked, and so are other sections", async () => {
  const { verdicts, summary } = await judge(
    document([policy([payment(), disbursement(), PREMIUM], { INSURANCE_PLAN_CD: undefined })]),
  );
  expect(verdicts).toBe("AA");
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual([21000002, 21002004, 21004003, 22403004, 25004003]);
  expect(summary.notChecked[0].reason).toMatch(/^PREMIUM: returned untouched/);
});

test.each(CASES)("rule %i is broken alone", async (rule, text, { answers = /^Y*N$/, ...options } = {}) => {
  const lanes = new Lanes({ aip: "ZZ", year: 2010, reference: COMPANIES, ...options });
  const result = await lanes.submit(text);
  expect(result.causes).toEqual([rule]);
  expect(flagsOf(result)).toMatch(answers);
  expect(await lanes.faults()).toEqual([]);
});

test("every rule in the catalogue has a case that breaks it, or says why it cannot be enforced", async () => {
  const { rules } = await edas.catalogue(LATEST_YEAR, NO_TABLES);
  const enforced = rules.filter(({ unenforceable }) => unenforceable === undefined).map(({ id }) => id);
  expect(enforced.sort()).toEqual(CASES.map(([rule]) => rule).sort());
  expect(new Set(rules.map(({ id }) => id)).size).toBe(rules.length);
});

test.each([
  ["63", "YYY"],
  ["61", "YYY"],
  ["81", "NYN"],
  ["82", "NYN"],
  ["90", "NNN"],
])("under plan %s, payment types 00, 04 and 05 get %s", async (plan, expected) => {
  const sections = ["00", "04", "05"].map((type, index) => payment({ RECORD_NUMBER: index + 1, PAYMENT_TYPE: type }));
  expect(flagsOf(await judge(document([policy(sections, { INSURANCE_PLAN_CD: plan })])))).toBe(expected);
});

test.each([
  [{ PAYMENT_TYPE: "4" }, "04"],
  [{ PAID_AMOUNT: "$1,200.00" }, "1200.00"],
  [{ PAID_DT: "3/5/2010" }, "03/05/2010"],
  [{ PAID_DT: "20100305" }, "03/05/2010"],
])("a finding on %j gives the value expected and marks the tag", async (tags, expected) => {
  const [{ excerpt, ...finding }] = (await judge(withPayment(tags))).summary.findings.first;
  const [[name, value]] = Object.entries(tags);
  expect(finding).toMatchObject({ line: 3, fieldName: name, received: value, expected });
  expect(excerpt.text.slice(excerpt.start, excerpt.end)).toBe(`<${name}>${value}</${name}>`);
});
