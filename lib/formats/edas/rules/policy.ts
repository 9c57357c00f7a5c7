import { choiceHint, evidenceOf } from "../../../edits/likely-cause.ts";
import type { FieldLabel } from "../../../edits/rule.ts";
import { STATE_CODES } from "../../../edits/states.ts";
import { isCompany, isKnownSubmitter, isState } from "../../legacy/batch.ts";
import { type Check, check, rule } from "../../legacy/check.ts";
import type { Section } from "../section.ts";
import { POLICY, POLICY_SECTION } from "../tags.ts";
import { canonical } from "../values.ts";
import { on, picture, required } from "./tag-rules.ts";

const { reinsuranceYear, provider, locationState, company, policyNumber, plan } = POLICY;
const KEYS = [reinsuranceYear, provider, locationState, company, policyNumber];

/** While one of these has a finding, it is not known which policy's history a section belongs to. */
export const POLICY_KEYS: readonly FieldLabel[] = KEYS;

export const WITHIN_POLICY = rule({
  ...on(POLICY_SECTION, undefined, 1),
  message: "A PAYMENT or DISBURSEMENT must be inside a POLICY section.",
});

export const OTHER_SECTIONS = rule({
  ...on(POLICY_SECTION, undefined, 2),
  message: "Sections other than PAYMENT and DISBURSEMENT must pass the edits of their own exhibits.",
  unenforceable: "Winnow does not have those exhibits. The sections are returned untouched.",
});

export const WHOLE_POLICY = rule({
  ...on(POLICY_SECTION, undefined, 3),
  source: "reading",
  message: "Winnow cannot delete, cancel or re-instate a whole POLICY or crop, so nothing was done.",
  note: "It is given to a POLICY with PROCESS_FLAG 3, 8 or 9, or a crop with 3, that holds no section. To delete payments and disbursements, list each by its RECORD_NUMBER.",
});

export const PLAN_UNDER_PAYMENT = rule({
  ...on(POLICY_SECTION, plan, 4),
  source: "reading",
  severity: "warning",
  message: "INSURANCE_PLAN_CD should allow the PAYMENT_TYPE of each payment that the policy has stored.",
  note: "The stored payment still stands. The warning is on the policy's first accepted section with the new plan that is not within a crop.",
});

const CHECKS: readonly Check<Section>[] = [
  ...KEYS.map((tag): Check<Section> => required(POLICY_SECTION, tag)),
  ...[company, policyNumber].map((tag) => picture(POLICY_SECTION, tag)),
  check({
    ...on(POLICY_SECTION, reinsuranceYear, 3),
    message: "REINSURANCE_YEAR must be the batch's year.",
    holds: (s, { year }) => s.text(reinsuranceYear) === `${year}`,
    evidence: (_, { year }) => ({ expected: `${year}` }),
  }),
  check({
    ...on(POLICY_SECTION, provider, 3),
    message: "APPROVED_INS_PROVIDER must be the batch's submitter.",
    holds: (s, { submitter }) => s.text(provider) === submitter,
    evidence: (_, { submitter }) => ({ expected: submitter }),
  }),
  check({
    ...on(POLICY_SECTION, provider, 4),
    message: "APPROVED_INS_PROVIDER must be a known provider.",
    note: "The AIP State table (W00001) lists them, or else the AIP table (D00100).",
    holds: (_, batch) => isKnownSubmitter(batch),
  }),
  check({
    ...on(POLICY_SECTION, locationState, 3),
    message: "LOCATION_STATE must be a FIPS state code.",
    holds: (s, batch) => /^\d\d$/.test(s.text(locationState)) && isState(s.text(locationState), batch),
    evidence: (s) => evidenceOf(choiceHint(s.text(locationState), (text) => STATE_CODES.includes(text))),
  }),
  check({
    ...on(POLICY_SECTION, company, 3),
    message: "COMPANY must be one of the provider's companies.",
    note: "They are the PIC Codes of the AIP State table (W00001).",
    reads: [provider, locationState],
    holds: (s, batch) => isCompany(canonical(company, s.text(company)), s.text(locationState), batch),
  }),
  check({
    ...on(POLICY_SECTION, policyNumber, 3),
    message: "POLICY_NUMBER must be greater than zero.",
    holds: (s) => Number(s.text(policyNumber)) > 0,
  }),
  check({
    ...on(POLICY_SECTION, plan, 3),
    message: "INSURANCE_PLAN_CD must be two digits.",
    holds: (s) => /^(?:\d\d)?$/.test(s.text(plan)),
    evidence: (s) => evidenceOf(choiceHint(s.text(plan), (text) => /^\d\d$/.test(text))),
  }),
];

/** A fault in a POLICY is reported on each of its sections. With no exhibit for it, all these are readings. */
export const POLICY_CHECKS: readonly Check<Section>[] = CHECKS.map((each) => ({ ...each, source: "reading" }));
