import type { Evidence } from "../../../rules/evidence.ts";
import type { Rule } from "../../../rules/rule.ts";
import { citeOf, rule } from "../../../rules/rule.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { isCompany, isKnownSubmitter, isState } from "../../legacy/batch.ts";
import { isRealDate, placeholderEvidence } from "../../legacy/dates.ts";
import { maskUndescribed } from "../../legacy/privacy.ts";
import { type Field, HEADER, type Layout, RECORD_LENGTH } from "../layouts/layout.ts";
import { hiddenRecordEvidence } from "../read/hidden-record.ts";
import { type DasRecord, dropTrailingBlanks } from "../read/record.ts";
import { zonedEvidence } from "../read/zoned.ts";
import type { Account } from "../settle/account.ts";

export type DasRule = Rule<DasRecord, LegacyBatch>;

/** A Rule ID is 1, the record type, two digits for the field, and three that tell its rules apart. */
function fieldRuleId(layout: Layout, field: Field, sequence: number): number {
  return 10_000_000 + Number(layout.code) * 100_000 + field.number * 1000 + sequence;
}

/** Picks the ID for this record type. A rule that both types share has a separate ID in each. */
function idFor({ code }: Layout, type12: number, type20: number): number {
  return code === "12" ? type12 : type20;
}

export const KNOWN_RECORD_TYPE = rule({
  id: 10001001,
  record: "DAS",
  field: HEADER.recordType,
  source: "exhibit",
  cite: "DAS Exhibit 12 (2000), field 1",
  message: "Record Type must be 12 or 20.",
  note: "Winnow has no layout for the other types. They are returned in unknown.txt.",
});

export const ROW_COUNT = rule({
  id: 10000001,
  record: "DAS",
  source: "reading",
  cite: "DAS Exhibit 12 (2000), record layout",
  message: "A query tool's row count must equal the number of lines above it.",
  note: "Records may have been lost or added since the query ran. Those in the file are judged all the same.",
});

function digitsEvidence(text: string): Evidence {
  const digits = text.trim();
  if (digits === "") return { detail: "It is blank." };
  if (!/^\d+$/.test(digits)) return {};
  return {
    detail: "It is filled with blanks, in place of leading zeros.",
    expected: digits.padStart(text.length, "0"),
  };
}

/** Returns a numeric check for each field that is sent as digits or as an amount. */
export function pictureEdits(layout: Layout): DasRule[] {
  return layout.fields
    .filter((field) => field.kind !== "text" && field.use !== "output" && field !== HEADER.recordType)
    .map((field) =>
      rule<DasRecord, LegacyBatch>({
        id: fieldRuleId(layout, field, 1),
        record: layout,
        field,
        source: "exhibit",
        cite: citeOf(layout.exhibit, field),
        message:
          field.kind === "amount"
            ? `${field.name} must be ten digits of cents in zoned decimal: the last may be { or A to I for plus, } or J to R for minus.`
            : `${field.name} must be ${field.size === 1 ? "a digit" : `${field.size} digits`}.`,
        holds: (r) => r.fitsPicture(field),
        evidence: (r) => {
          if (field.use === "optional" && r.isBlank(field))
            return { detail: "It is blank, and no value is written as zeros.", expected: "0".repeat(field.size) };
          return field.kind === "amount" ? zonedEvidence(r.text(field)) : digitsEvidence(r.text(field));
        },
      }),
    );
}

export function aboveZero(id: number, layout: Layout, field: Field): DasRule {
  return rule({
    id,
    record: layout,
    field,
    source: "exhibit",
    cite: citeOf(layout.exhibit, field),
    message: `${field.name} must be greater than zero.`,
    holds: (r) => !r.isZero(field),
  });
}

export function spaces(id: number, layout: Layout, field: Field): DasRule {
  return rule({
    id,
    record: layout,
    field,
    source: "exhibit",
    cite: citeOf(layout.exhibit, field),
    message: `${field.name} must be spaces.`,
    holds: (r) => r.isBlank(field),
    evidence: (r) => {
      const at = r.text(field).search(/[^ ]/);
      return {
        detail: `Column ${field.begin + at} is not.`,
        received: maskUndescribed(dropTrailingBlanks(r.text(field).slice(at))),
        expected: "spaces",
      };
    },
  });
}

export function oneRecordALine(layout: Layout): DasRule {
  return rule({
    id: idFor(layout, 11200004, 12000004),
    record: layout,
    source: "reading",
    cite: citeOf(layout.exhibit),
    message: "A line must not hold the start of another record.",
    note: "A line end was lost. No other edit runs, and the line comes back whole in rejected.txt, as it was sent.",
    holds: (r) => r.hiddenAt === undefined,
    evidence: (r) => hiddenRecordEvidence(r.whole, r.hiddenAt ?? 0),
  });
}

export function realDate(id: number, layout: Layout, field: Field): DasRule {
  return rule({
    id,
    record: layout,
    field,
    source: "reading",
    cite: citeOf(layout.exhibit, field),
    severity: "warning",
    message: `${field.name} should be a real date, not a placeholder. No date is written as zeros.`,
    holds: (r) => isRealDate(r.text(field), ""),
    evidence: (r) => placeholderEvidence(r.text(field)),
  });
}

export function uniqueRecordNumber(id: number, layout: Layout, field: Field, note: string): Rule<DasRecord, Account> {
  return rule({
    id,
    record: layout,
    field,
    source: "exhibit",
    cite: citeOf(layout.exhibit, field),
    message: `Record Number must be unique among the policy's type ${layout.code} records in the batch.`,
    note,
    holds: (r, account) => account.twinOf(r) === undefined,
    evidence: (r, account) => ({ detail: `Line ${account.twinOf(r)?.place.line} has it too.` }),
  });
}

/** Returns the edits of the record as a whole, and of fields 2 to 6. */
export function headerEdits(layout: Layout): DasRule[] {
  const { reportingOrganization, locationState, company, policyNumber, cropYear } = HEADER;
  return [
    rule({
      id: idFor(layout, 11200001, 12000001),
      record: layout,
      source: "exhibit",
      cite: citeOf(layout.exhibit),
      message: `A record must be no longer than ${RECORD_LENGTH} bytes.`,
      note: "Missing trailing blanks are restored, and extra ones ignored. A longer record is returned cut to 400 bytes.",
      holds: (r) => r.whole.length === RECORD_LENGTH,
      evidence: (r) => ({
        detail: `Columns ${RECORD_LENGTH + 1}-${r.whole.length} are too many.`,
        received: `${r.whole.length} bytes`,
        expected: `${RECORD_LENGTH} bytes`,
      }),
    }),
    rule({
      id: idFor(layout, 11200002, 12000002),
      record: layout,
      source: "reading",
      cite: citeOf(layout.exhibit),
      message: `Type ${layout.code} records are not accepted while their processing is suspended.`,
      holds: (_, { suspended }) => !suspended.includes(layout.code),
    }),
    rule({
      id: idFor(layout, 11202002, 12002002),
      record: layout,
      field: reportingOrganization,
      source: "exhibit",
      cite: citeOf(layout.exhibit, reportingOrganization),
      message: "Reporting Organization is required, and must be the batch's submitter.",
      holds: (r, { submitter }) => r.text(reportingOrganization) === submitter,
      evidence: (_, { submitter }) => ({ expected: submitter }),
    }),
    rule({
      id: idFor(layout, 11202003, 12002003),
      record: layout,
      field: reportingOrganization,
      source: "exhibit",
      cite: citeOf(layout.exhibit, reportingOrganization),
      message: "Reporting Organization must be in the RO/Company table.",
      note: "The AIP State table (W00001) stands for it, or else the AIP table (D00100).",
      holds: (_, batch) => isKnownSubmitter(batch),
    }),
    rule({
      id: idFor(layout, 11203002, 12003002),
      record: layout,
      field: locationState,
      source: "exhibit",
      cite: citeOf(layout.exhibit, locationState),
      message: "Location State must be a FIPS state code.",
      holds: (r, batch) => isState(r.text(locationState), batch),
    }),
    rule({
      id: idFor(layout, 11204002, 12004002),
      record: layout,
      field: company,
      source: "exhibit",
      cite: citeOf(layout.exhibit, company),
      message: "Company must be one of the Reporting Organization's companies or, for FSA, a county of the state.",
      note: "Companies are the PIC Codes of the AIP State table (W00001). A submitter with the PIC Code FSA there is FSA.",
      reads: [reportingOrganization, locationState],
      holds: (r, batch) => isCompany(r.text(company), r.text(locationState), batch),
    }),
    aboveZero(idFor(layout, 11205002, 12005002), layout, policyNumber),
    rule({
      id: idFor(layout, 11206002, 12006002),
      record: layout,
      field: cropYear,
      source: "exhibit",
      cite: citeOf(layout.exhibit, cropYear),
      message: "Crop Year must be within one year of the batch's Reinsurance Year.",
      holds: (r, { year }) => Math.abs(Number(r.text(cropYear)) - year) <= 1,
      evidence: (_, { year }) => ({ expected: `${year - 1} to ${year + 1}` }),
    }),
  ];
}

export function unenforceableCropYear(layout: Layout): Rule {
  return rule({
    id: idFor(layout, 11206003, 12006003),
    record: layout,
    field: HEADER.cropYear,
    source: "exhibit",
    cite: citeOf(layout.exhibit, HEADER.cropYear),
    message: "Crop Year must be that of the crops reported under the policy.",
    unenforceable: "Winnow has no layout for the records that report crops.",
  });
}
