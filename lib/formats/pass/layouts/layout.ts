import type { CodeTable } from "../../../lookups/code-tables.ts";
import { AIPS, ITS_AIPS } from "../../../lookups/rma-tables.ts";
import type { Exhibit, RuleSource } from "../../../rules/rule.ts";
import { character, type FieldType, key, whole, year } from "./field-types.ts";

export interface FieldEdits {
  readonly required?: boolean;
  /** The field allows only these values. */
  readonly oneOf?: readonly string[];
  /** The value must be in this table. */
  readonly table?: CodeTable;
  /** The value is masked wherever a person may see it, and is not kept in the ledger. */
  readonly sensitive?: boolean;
  /** The ledger keeps the value, because later batches are judged against it. */
  readonly kept?: boolean;
  /** The field exists from this year on. In earlier years, the fields after it each move up by one. */
  readonly since?: number;
  /** Winnow requires it, and a layout file has made it optional. A rule that needs it is not checked when it is empty. */
  readonly isRelaxed?: boolean;
}

export interface FieldRow<T = unknown> extends FieldEdits {
  readonly number: number;
  readonly name: string;
  readonly type: FieldType<T>;
  readonly output?: boolean;
}

export type FieldRows = Readonly<Record<string, FieldRow>>;

export interface Layout<Fields extends FieldRows = FieldRows, Id extends string = string> {
  readonly code: string;
  readonly name: string;
  /** This exhibit defines the layout. A layout without one is provisional, and further fields are carried through unedited. */
  readonly exhibit?: Exhibit;
  /** This overrides the source of the field edits, which otherwise follows from `exhibit`. */
  readonly source?: RuleSource;
  /** A Rule ID is this, then two digits for the field, then two for the rule. */
  readonly ruleBase: number;
  readonly fields: Fields;
  /** This field is the record's key. It is unique within the policy or within the whole batch. */
  readonly identity?: { readonly field: Id; readonly unique: "policy" | "batch" };
  /** The record names this parent in one of its fields, in addition to its P10. */
  readonly parent?: { readonly record: string; readonly field: Id };
  /** The summary adds up the dollars in this field. */
  readonly amount?: Id;
  /** This field names the claim in which the amount counts. Only an indemnity has one. */
  readonly claimNumber?: Id;
  /** This maps a field to the other record type whose key it holds. The type's own rules enforce these links. */
  readonly links?: Readonly<Partial<Record<Id, string>>>;
  /** The record belongs to no policy and no producer. */
  readonly standalone?: boolean;
  /** The record is settled first and removes what is stored under its field 4. It is not stored itself. */
  readonly deletes?: boolean;
  /** A layout file that gives this code a name defines a record type of its own in its place. */
  readonly replaceable?: boolean;
}

export function layout<const Fields extends FieldRows>(
  definition: Layout<Fields, NoInfer<keyof Fields & string>>,
): Layout<Fields> {
  return definition;
}

/** Returns the source of the rules that follow from a layout. */
export function sourceOf({ source, exhibit }: Pick<Layout, "source" | "exhibit">): RuleSource {
  return source ?? (exhibit ? "exhibit" : "reading");
}

export function exhibitOf({ code, exhibit }: Pick<Layout, "code" | "exhibit">): Exhibit {
  return exhibit ?? `${code} (provisional)`;
}

export function field<T>(number: number, name: string, type: FieldType<T>, edits: FieldEdits = {}): FieldRow<T> {
  return { number, name, type, ...edits };
}

/** Declares a field marked `*` in the exhibit. The submitter does not send it, and Winnow fills it. */
export function output(number: number, name: string, type: FieldType = character(1)): FieldRow<never> {
  return { number, name, type: type as FieldType<never>, output: true };
}

export const required: FieldEdits = { required: true };
export const requiredAndKept: FieldEdits = { required: true, kept: true };
export const kept: FieldEdits = { kept: true };

const header = (aips: CodeTable) =>
  ({
    aipCode: field(1, "AIP Code", character(2), { required: true, table: aips }),
    reinsuranceYear: field(2, "Reinsurance Year", year, required),
    recordTypeCode: field(3, "Record Type Code", character(6), required),
  }) as const;

/** Every P record starts with these fields, 1 to 3. */
export const AIP_HEADER = header(AIPS);

/** Every record of a policy starts with these fields, 1 to 4. */
export const POLICY_HEADER = {
  ...AIP_HEADER,
  policyKey: field(4, "AIP Policy Producer Key", key, required),
} as const;

/** Every I record starts with these fields, 1 to 4. */
export const PRODUCER_HEADER = {
  ...header(ITS_AIPS),
  producerKey: field(4, "AIP Ineligible Producer Key", key, required),
} as const;

const timestamp: FieldType = character(21, "Date/Time 21");

/** Declares the four output fields that end every record. */
export const batchOutputs = (first: number) =>
  ({
    batchReceivedDate: output(first, "Batch Received Date", timestamp),
    batchNumber: output(first + 1, "Batch Number", whole(5)),
    batchRecordId: output(first + 2, "Batch Record ID", whole(15)),
    processResultCode: output(first + 3, "Process Result Code"),
  }) as const;

/** Declares the six output fields that end every record that can be stored as accepted. */
export const usualOutputs = (first: number) =>
  ({
    initialAcceptedBatchNumber: output(first, "Initial Accepted Batch Number", whole(5)),
    initialAcceptedDate: output(first + 1, "Initial Accepted Date", timestamp),
    ...batchOutputs(first + 2),
  }) as const;

/** An LGM insurance period covers the second to the eleventh month after the sales month. */
export const LGM_MONTHS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11] as const;
export type LgmMonth = (typeof LGM_MONTHS)[number];

/** Declares ten rows from field `first`, one for each LGM month: `target2` is "Month 2 Target Market Amount", and so on. */
export function monthly<Prefix extends string, T>(
  first: number,
  prefix: Prefix,
  name: string,
  type: FieldType<T>,
  edits: FieldEdits = {},
): Record<`${Prefix}${LgmMonth}`, FieldRow<T>> {
  const rows = LGM_MONTHS.map((month, index) => [
    `${prefix}${month}`,
    field(first + index, `Month ${month} ${name}`, type, edits),
  ]);
  return Object.fromEntries(rows);
}

/** Every record begins with its AIP Code, its year, its type and a key. */
export const HEADER_FIELDS = 4;
