import type { Finding } from "../../../rules/finding.ts";
import { evidenceOf } from "../../../rules/likely-cause.ts";
import { citeOf } from "../../../rules/rule.ts";
import { isPlaceholderDay, undashed } from "../../../values/dates.ts";
import { maskTaxIds } from "../../../values/mask.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import { hasRoutingCheckDigit, routingCheckDigit } from "../../../values/routing-numbers.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import { LAYOUTS } from "../layouts/layouts.ts";
import { DASHED_DATE, DATE, ROUTING_NUMBER } from "../layouts/values.ts";
import { isRequired, type SrfRecord, valuesOf } from "../read/record.ts";
import { rule, SRF_EXHIBIT, type SrfRule } from "./rule.ts";

/* The rules that the rows of layouts.ts stand for. */

const JUSTIFIED = rule({
  id: 30000021,
  record: "SRF",
  source: "exhibit",
  cite: "SRF 2.0 (2012), section 1.7",
  severity: "warning",
  message: "Numbers are right justified with zeros, and text is left justified with blanks.",
  note: "PIR corrects the justification. So does Winnow, before it edits the field.",
});

const TYPE_OF_UNEDITED = rule({
  id: 30000022,
  record: "SRF",
  severity: "warning",
  source: "reading",
  cite: "SRF 2.0 (2012), section 1.7",
  message: "A numeric field should hold a value of its type, even where PIR does not edit it.",
});

const PLACEHOLDER_DATE = rule({
  id: 30000023,
  record: "SRF",
  severity: "warning",
  source: "reading",
  cite: "SRF 2.0 (2012), section 1.7",
  message: "A date should be a real one. Databases and spreadsheets write this one when they have none.",
});

const NULL_AS_KEY = rule({
  id: 30000024,
  record: "SRF",
  level: "batch",
  source: "reading",
  cite: "SRF 2.0 (2012), section 1.7",
  message: "A PaymentID or Schedule Number that is required must not be a database's mark for no value, such as NULL.",
});

const NULL_AS_TEXT = rule({
  id: 30000025,
  record: "SRF",
  severity: "warning",
  source: "reading",
  cite: "SRF 2.0 (2012), section 1.7",
  message: "A field with no value should be blank. This one holds a database's mark for no value.",
});

const KEYS = new Set(["paymentId", "scheduleNumber", "originalPaymentId", "originalScheduleNumber"]);

interface FieldRules {
  readonly required: SrfRule | undefined;
  readonly values: SrfRule | undefined;
  readonly checkDigit: SrfRule | undefined;
}

const forCodes = (codes: Field["required"]): string => (Array.isArray(codes) ? ` for ${codes.join(", ")}` : "");

function rulesOf(on: Layout, field: Field): FieldRules {
  const { label, required, onlyFor, level = "batch" } = field;
  const id = 30_000_000 + label.number * 1000;
  const place = { record: on, field: field.id, level, source: "exhibit", cite: citeOf(SRF_EXHIBIT, label) } as const;
  const values = required === undefined ? field.values : valuesOf(field);
  return {
    required: required && rule({ ...place, id: id + 1, message: `${label.name} is required${forCodes(required)}.` }),
    values:
      values && rule({ ...place, id: id + 2, message: `${label.name} must be ${values.words}${forCodes(onlyFor)}.` }),
    checkDigit:
      values === ROUTING_NUMBER
        ? rule({
            ...place,
            id: id + 3,
            level: undefined,
            severity: "warning",
            source: "reading",
            message: `${label.name} should end with its check digit.`,
          })
        : undefined,
  };
}

const RULES = new Map(LAYOUTS.flatMap((on) => on.fields.map((field) => [field, rulesOf(on, field)] as const)));

export const FIELD_RULES: readonly SrfRule[] = [
  JUSTIFIED,
  TYPE_OF_UNEDITED,
  PLACEHOLDER_DATE,
  NULL_AS_KEY,
  NULL_AS_TEXT,
  ...[...RULES.values()].flatMap((rules) => Object.values(rules).filter((each) => each !== undefined)),
];

export function editFields(record: SrfRecord): void {
  for (const field of record.layout.fields) editField(record, field, RULES.get(field) as FieldRules);
}

/**
 * A null mark is an error in a key, or where the field's own edit would reject it. Elsewhere it may be real, like the
 * surname Null.
 */
function nullFinding(code: string, field: Field, rules: FieldRules, received: string): Finding {
  const isNeeded = isRequired(field, code);
  const evidence = { field: field.label, received, expected: isNeeded ? undefined : "an empty field" };
  if (rules.values && (field.onlyFor?.includes(code) ?? true))
    return { rule: rules.values, ...evidence, detail: `${received} is a database's mark for no value.` };
  return { rule: isNeeded && KEYS.has(field.id) ? NULL_AS_KEY : NULL_AS_TEXT, ...evidence };
}

function editField(record: SrfRecord, field: Field, rules: FieldRules): void {
  const { findings, code } = record;
  const sent = record.sent(field.id);
  if (sent === "") {
    if (rules.required && isRequired(field, code)) findings.push({ rule: rules.required });
    return;
  }
  if (isNullMark(sent)) {
    findings.push(nullFinding(code, field, rules, sent));
    return;
  }
  const value = record.value(field.id);
  if (value === undefined) {
    if (rules.values && (field.onlyFor?.includes(code) ?? true)) {
      findings.push({ rule: rules.values, received: sent, ...evidenceOf(field.values?.hint?.(sent)) });
    } else if (field.type === "N") {
      // What is here may be part of an account number or a TIN that slipped, so no digit is shown.
      findings.push({ rule: TYPE_OF_UNEDITED, field: field.label, received: sent.replace(/\d/g, "*") });
    }
    return;
  }
  if (!record.text.startsWith(value, field.start)) {
    const expected = field.sensitive || maskTaxIds(sent) !== sent ? undefined : value;
    findings.push({ rule: JUSTIFIED, field: field.label, detail: "It was read as if it were.", expected });
  }
  if ((field.values === DATE || field.values === DASHED_DATE) && isPlaceholderDay(undashed(value)))
    findings.push({ rule: PLACEHOLDER_DATE, field: field.label, received: value });
  if (rules.checkDigit && !hasRoutingCheckDigit(value))
    findings.push({ rule: rules.checkDigit, received: value, expected: value.slice(0, 8) + routingCheckDigit(value) });
}
