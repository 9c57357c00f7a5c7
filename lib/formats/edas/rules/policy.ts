import { choiceHint, evidenceOf } from "../../../rules/likely-cause.ts";
import type { FieldLabel, Rule } from "../../../rules/rule.ts";
import { rule } from "../../../rules/rule.ts";
import { STATE_CODES } from "../../../values/states.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { isCompany, isKnownSubmitter, isState } from "../../legacy/batch.ts";
import { POLICY, POLICY_SECTION } from "../layouts/tags.ts";
import { canonical } from "../layouts/values.ts";
import type { Section } from "../read/section.ts";
import { picture, required } from "./tag-rules.ts";

const { reinsuranceYear, provider, locationState, company, policyNumber, plan } = POLICY;
const KEYS = [reinsuranceYear, provider, locationState, company, policyNumber];

/** If one of these has a finding, it is not known which policy's history a section belongs to. */
export const POLICY_KEYS: readonly FieldLabel[] = KEYS;

export const WITHIN_POLICY = rule({
  id: 21000001,
  record: POLICY_SECTION,
  source: "exhibit",
  cite: "eDAS POLICY (provisional), record layout",
  message: "A PAYMENT or DISBURSEMENT must be inside a POLICY section.",
});

export const OTHER_SECTIONS = rule({
  id: 21000002,
  record: POLICY_SECTION,
  source: "exhibit",
  cite: "eDAS POLICY (provisional), record layout",
  message: "Sections other than PAYMENT and DISBURSEMENT must pass the edits of their own exhibits.",
  unenforceable: "Winnow does not have those exhibits. The sections are returned untouched.",
});

export const WHOLE_POLICY = rule({
  id: 21000003,
  record: POLICY_SECTION,
  source: "reading",
  cite: "eDAS POLICY (provisional), record layout",
  message: "Winnow cannot delete, cancel or re-instate a whole POLICY or crop, so nothing was done.",
  note: "It is given to a POLICY with PROCESS_FLAG 3, 8 or 9, or a crop with 3, that holds no section. To delete payments and disbursements, list each by its RECORD_NUMBER.",
});

export const PLAN_UNDER_PAYMENT = rule({
  id: 21006004,
  record: POLICY_SECTION,
  field: plan,
  source: "reading",
  cite: "eDAS POLICY (provisional), field 6",
  severity: "warning",
  message: "INSURANCE_PLAN_CD should allow the PAYMENT_TYPE of each payment that the policy has stored.",
  note: "The stored payment still stands. The warning is on the policy's first accepted section with the new plan that is not within a crop.",
});

/** A fault in a POLICY is reported on each of its sections. With no exhibit for it, all these are readings. */
export const POLICY_EDITS: readonly Rule<Section, LegacyBatch>[] = [
  ...KEYS.map((tag): Rule<Section, LegacyBatch> => required(POLICY_SECTION, tag)),
  ...[company, policyNumber].map((tag) => picture(POLICY_SECTION, tag)),
  rule({
    id: 21001003,
    record: POLICY_SECTION,
    field: reinsuranceYear,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 1",
    message: "REINSURANCE_YEAR must be the batch's year.",
    holds: (s, { year }) => s.text(reinsuranceYear) === `${year}`,
    evidence: (_, { year }) => ({ expected: `${year}` }),
  }),
  rule({
    id: 21002003,
    record: POLICY_SECTION,
    field: provider,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 2",
    message: "APPROVED_INS_PROVIDER must be the batch's submitter.",
    holds: (s, { submitter }) => s.text(provider) === submitter,
    evidence: (_, { submitter }) => ({ expected: submitter }),
  }),
  rule({
    id: 21002004,
    record: POLICY_SECTION,
    field: provider,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 2",
    message: "APPROVED_INS_PROVIDER must be a known provider.",
    note: "The AIP State table (W00001) lists them, or else the AIP table (D00100).",
    holds: (_, batch) => isKnownSubmitter(batch),
  }),
  rule({
    id: 21003003,
    record: POLICY_SECTION,
    field: locationState,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 3",
    message: "LOCATION_STATE must be a FIPS state code.",
    holds: (s, batch) => /^\d\d$/.test(s.text(locationState)) && isState(s.text(locationState), batch),
    evidence: (s) => evidenceOf(choiceHint(s.text(locationState), (text) => STATE_CODES.includes(text))),
  }),
  rule({
    id: 21004003,
    record: POLICY_SECTION,
    field: company,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 4",
    message: "COMPANY must be one of the provider's companies.",
    note: "They are the PIC Codes of the AIP State table (W00001).",
    reads: [provider, locationState],
    holds: (s, batch) => isCompany(canonical(company, s.text(company)), s.text(locationState), batch),
  }),
  rule({
    id: 21005003,
    record: POLICY_SECTION,
    field: policyNumber,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 5",
    message: "POLICY_NUMBER must be greater than zero.",
    holds: (s) => Number(s.text(policyNumber)) > 0,
  }),
  rule({
    id: 21006003,
    record: POLICY_SECTION,
    field: plan,
    source: "reading",
    cite: "eDAS POLICY (provisional), field 6",
    message: "INSURANCE_PLAN_CD must be two digits.",
    holds: (s) => /^(?:\d\d)?$/.test(s.text(plan)),
    evidence: (s) => evidenceOf(choiceHint(s.text(plan), (text) => /^\d\d$/.test(text))),
  }),
];
