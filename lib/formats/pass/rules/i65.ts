import { AIP_STATES, COUNTIES, EARLY_POLICIES, PRACTICES, TYPES } from "../../../lookups/rma-tables.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { addDays } from "../../../values/dates.ts";
import { type Debt, I65 } from "../layouts/i65.ts";
import { billingDatesOf, i60Of, policyOf, stateOf } from "./i65-lookups.ts";
import { type PassRule, rule } from "./rule.ts";

const FIRST_PASS_YEAR = 2011;
const NURSERY = "0073";
/** These are the codes of Table Grapes, Grapes, Nursery and PRF. */
const NEED_A_TYPE: readonly unknown[] = ["0052", "0053", NURSERY, "0088"];
const LETTER_DAYS = 30;

const hasPolicyKey = (d: Debt): boolean => d.text("debtPolicyKey") !== "";
const hasPolicyNumber = (d: Debt): boolean => d.text("policyNumber") !== "";

/** Fields 7, 8 and 9 name the policy where field 6 does not. */
const byNumberRules = (
  [
    ["policyNumber", 6500701, 6500702],
    ["picCode", 6500801, 6500802],
    ["stateCode", 6500901, 6500902],
  ] as const
).flatMap(([field, emptyId, requiredId]) => {
  const { number, name } = I65.fields[field];
  return [
    rule({
      id: emptyId,
      record: I65,
      field,
      source: "exhibit",
      cite: `I65 (2020), field ${number}`,
      message: `${name} must be empty when there is an AIP Policy Producer Key.`,
      holds: (d) => !hasPolicyKey(d) || d.text(field) === "",
      evidence: () => ({ expected: "empty" }),
    }),
    rule({
      id: requiredId,
      record: I65,
      field,
      source: "exhibit",
      cite: `I65 (2020), field ${number}`,
      message: `${name} is required when AIP Policy Producer Key is empty.`,
      holds: (d) => hasPolicyKey(d) || d.text(field) !== "",
    }),
  ];
});

export const i65Rules: readonly PassRule[] = [
  rule({
    id: 6500601,
    record: I65,
    field: "debtPolicyKey",
    source: "exhibit",
    cite: "I65 (2020), field 6",
    scope: "policy",
    message: "AIP Policy Producer Key must name a policy that stands accepted for the record's reinsurance year.",
    note: "This is also record-level rule 2. `winnow check` has no history, so it finds no such policy: use `winnow submit`.",
    holds: (d, producer) => d.debtPolicyKey === undefined || policyOf(d, producer) !== undefined,
    evidence: (d) => ({ detail: `No such policy is on file for ${d.reinsuranceYear}.` }),
  }),
  rule({
    id: 6500602,
    record: I65,
    field: "debtPolicyKey",
    source: "exhibit",
    cite: "I65 (2020), field 6",
    message: "AIP Policy Producer Key must be empty when there is a Policy Number.",
    holds: (d) => !hasPolicyNumber(d) || !hasPolicyKey(d),
  }),
  rule({
    id: 6500603,
    record: I65,
    field: "debtPolicyKey",
    source: "exhibit",
    cite: "I65 (2020), field 6",
    message: "AIP Policy Producer Key is required when Policy Number is empty.",
    holds: (d) => hasPolicyNumber(d) || hasPolicyKey(d),
  }),
  ...byNumberRules,
  rule({
    id: 6500703,
    record: I65,
    field: "policyNumber",
    source: "exhibit",
    cite: "I65 (2020), field 7",
    message: "Policy Number must not be 0000000.",
    holds: (d) => d.policyNumber !== "0000000",
  }),
  rule({
    id: 6500903,
    record: I65,
    field: "stateCode",
    source: "exhibit",
    cite: "I65 (2020), field 9",
    message: "Location State Code must be valid for the AIP and PIC Code, in the AIP State table (W00001).",
    holds: ({ aipCode, picCode, stateCode, reinsuranceYear }, { tables }) =>
      !aipCode ||
      !picCode ||
      !stateCode ||
      tables.in(AIP_STATES, reinsuranceYear).hasRow([aipCode, picCode, stateCode]),
  }),
  rule({
    id: 6501001,
    record: I65,
    field: "delinquencyDate",
    source: "exhibit",
    cite: "I65 (2020), field 10",
    scope: "policy",
    message: "Debt Delinquency Date must be the same as on the I60.",
    holds: (d, producer) => {
      const i60 = i60Of(d, producer);
      return i60?.lacking("delinquencyDate") ?? (i60?.delinquencyDate ?? d.delinquencyDate) === d.delinquencyDate;
    },
    evidence: (d, producer) => ({
      detail: `The I60 is at line ${i60Of(d, producer)?.line}.`,
      expected: i60Of(d, producer)?.delinquencyDate,
    }),
  }),
  rule({
    id: 6501101,
    record: I65,
    field: "uncollectedFeeAmount",
    source: "exhibit",
    cite: "I65 (2020), field 11",
    message:
      "Uncollected Fee Amount must equal the principal of the CAT fees due, without interest or collection fees.",
    unenforceable: "No record that Winnow takes gives the fees due.",
  }),
  rule({
    id: 6501102,
    record: I65,
    field: "uncollectedFeeAmount",
    source: "reading",
    cite: "I65 (2020), field 11",
    message: "Uncollected Fee Amount is an amount due, and must not be below zero.",
    holds: (d) => (d.uncollectedFeeAmount ?? 0n) >= 0n,
  }),
  rule({
    id: 6501201,
    record: I65,
    field: "billingDate",
    source: "exhibit",
    cite: "I65 (2020), field 12",
    scope: "policy",
    message:
      "Billing Date must equal the Premium Billing Date in the Date table (A00200) of the record's reinsurance year.",
    holds: (d, producer) => {
      const dates = billingDatesOf(d, producer);
      return dates instanceof Unchecked ? dates : (dates?.includes(d.billingDate ?? "") ?? true);
    },
    evidence: (d, producer) => {
      const dates = billingDatesOf(d, producer) as string[];
      return dates.length > 0
        ? { expected: dates.join(" or ") }
        : { detail: "The table has no row for this commodity, year, county, type and practice." };
    },
  }),
  rule({
    id: 6501301,
    record: I65,
    field: "preTermLetterDate",
    source: "exhibit",
    cite: "I65 (2020), field 13",
    message: "Pre-Term Letter Date must be after the Billing Date.",
    holds: ({ preTermLetterDate = "", billingDate = "" }) => preTermLetterDate > billingDate,
    evidence: (d) => ({ expected: `after ${d.billingDate}` }),
  }),
  rule({
    id: 6501302,
    record: I65,
    field: "preTermLetterDate",
    source: "exhibit",
    cite: "I65 (2020), field 13",
    message: `Pre-Term Letter Date must be at least ${LETTER_DAYS} days before the Batch Received Date.`,
    holds: ({ preTermLetterDate = "" }, batch) => preTermLetterDate <= addDays(batch.receivedDay, -LETTER_DAYS),
    evidence: (_, batch) => ({ expected: `${addDays(batch.receivedDay, -LETTER_DAYS)} or earlier` }),
  }),
  rule({
    id: 6501401,
    record: I65,
    field: "commodityYear",
    source: "exhibit",
    cite: "I65 (2020), field 14",
    message: "Commodity Year must be within one year of the Reinsurance Year.",
    holds: ({ commodityYear = 0, reinsuranceYear = 0 }) => Math.abs(commodityYear - reinsuranceYear) <= 1,
    evidence: ({ reinsuranceYear = 0 }) => ({ expected: `${reinsuranceYear - 1} to ${reinsuranceYear + 1}` }),
  }),
  rule({
    id: 6501601,
    record: I65,
    field: "typeCode",
    source: "exhibit",
    cite: "I65 (2020), field 16",
    message: "Type Code must be valid for the commodity, in the Type table (A00540).",
    holds: ({ typeCode, commodityCode, reinsuranceYear }, { tables }) =>
      !typeCode || !commodityCode || tables.in(TYPES, reinsuranceYear).hasRow([commodityCode, typeCode]),
  }),
  rule({
    id: 6501602,
    record: I65,
    field: "typeCode",
    source: "exhibit",
    cite: "I65 (2020), field 16",
    message: "Type Code is required when Commodity Code is 0052, 0053, 0073 or 0088.",
    holds: (d) => !NEED_A_TYPE.includes(d.commodityCode) || d.typeCode !== undefined,
  }),
  rule({
    id: 6501603,
    record: I65,
    field: "typeCode",
    source: "exhibit",
    cite: "I65 (2020), field 16",
    message: "Type Code is required where it is needed to allow several coverage levels or price elections.",
    unenforceable: "An I65 does not give the policy's coverage levels or price elections.",
  }),
  rule({
    id: 6501701,
    record: I65,
    field: "practiceCode",
    source: "exhibit",
    cite: "I65 (2020), field 17",
    message: "Practice Code must be valid for the commodity, in the Practice table (A00510).",
    holds: ({ practiceCode, commodityCode, reinsuranceYear }, { tables }) =>
      !practiceCode || !commodityCode || tables.in(PRACTICES, reinsuranceYear).hasRow([commodityCode, practiceCode]),
  }),
  rule({
    id: 6501702,
    record: I65,
    field: "practiceCode",
    source: "exhibit",
    cite: "I65 (2020), field 17",
    message: "Practice Code is required when Commodity Code is 0073 (Nursery).",
    holds: (d) => d.commodityCode !== NURSERY || d.practiceCode !== undefined,
  }),
  rule({
    id: 6501703,
    record: I65,
    field: "practiceCode",
    source: "exhibit",
    cite: "I65 (2020), field 17",
    message: "Practice Code is required where it is needed to determine the Sales Closing Date.",
    unenforceable:
      "The exhibit uses the earliest date where none is sent, so no record can break it; Winnow sets no Fund Cut Off Date.",
  }),
  rule({
    id: 6501801,
    record: I65,
    field: "countyCode",
    source: "exhibit",
    cite: "I65 (2020), field 18",
    scope: "policy",
    message: "Location County Code must be a county of the policy's state, in the County table (A00440).",
    holds: (d, producer) => {
      const state = stateOf(d, producer);
      if (state instanceof Unchecked) return state;
      return (
        state === undefined || producer.batch.tables.in(COUNTIES, d.reinsuranceYear).hasRow([state, d.countyCode ?? ""])
      );
    },
    evidence: (d, producer) => ({ detail: `The state is ${stateOf(d, producer)}.` }),
  }),
  rule({
    id: 6500001,
    record: I65,
    source: "exhibit",
    cite: "I65 (2020), record-level rule 1",
    message:
      "Without an AIP Policy Producer Key, the state, Policy Number, Commodity Year and Commodity Code must be those of an accepted policy (W00002).",
    holds: (d, { tables }) =>
      hasPolicyKey(d) ||
      !d.stateCode ||
      !d.policyNumber ||
      tables
        .in(EARLY_POLICIES, d.reinsuranceYear)
        .hasRow([d.stateCode, d.policyNumber, `${d.commodityYear}`, `${d.commodityCode}`]),
    evidence: (d) => ({ received: `${d.stateCode} ${d.policyNumber} ${d.commodityYear} ${d.commodityCode}` }),
  }),
  rule({
    id: 6500003,
    record: I65,
    source: "exhibit",
    cite: "I65 (2020), record-level rule 3",
    message: `AIP Policy Producer Key is required when Reinsurance Year is ${FIRST_PASS_YEAR} or later.`,
    holds: (d) => (d.reinsuranceYear ?? 0) < FIRST_PASS_YEAR || hasPolicyKey(d),
  }),
  rule({
    id: 6500004,
    record: I65,
    source: "exhibit",
    cite: "I65 (2020), record-level rule 4",
    message: `AIP Policy Producer Key must be empty when Reinsurance Year is before ${FIRST_PASS_YEAR}.`,
    holds: (d) => (d.reinsuranceYear ?? 0) >= FIRST_PASS_YEAR || !hasPolicyKey(d),
    evidence: (d) => ({ received: d.text("debtPolicyKey"), expected: "empty" }),
  }),
];
