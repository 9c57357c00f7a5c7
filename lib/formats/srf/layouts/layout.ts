import type { FieldLabel } from "../../../rules/rule.ts";
import type { AllowedValues } from "./values.ts";

/** The level says whether a finding rejects its batch or the whole file. */
export type Level = "batch" | "file";

/** This holds the part of the "Validation rules" column that concerns the field alone. A field with none of these is "n/a". */
export interface Validation {
  /** The field is required for every record code if this is true, or else for the codes listed. */
  readonly required?: true | readonly string[];
  readonly values?: AllowedValues;
  /** The field is edited only for these record codes. For the others it is "n/a". */
  readonly onlyFor?: readonly string[];
  readonly level?: Level;
  /** The value is masked wherever it is shown. */
  readonly sensitive?: boolean;
}

export type DataType = "A" | "AN" | "N";

/** A row of the exhibit gives the number, name, type, start position and end position. */
type Row = readonly [number, string, DataType, number, number, Validation?];

export interface Field<Id extends string = string> extends Validation {
  readonly id: Id;
  readonly label: FieldLabel;
  readonly type: DataType;
  /** `text.slice(start, end)` is the field. */
  readonly start: number;
  readonly end: number;
}

export interface Layout<Id extends string = string> {
  /** This is the record code or, if the layout has several, their first letter and an asterisk. */
  readonly code: string;
  readonly name: string;
  readonly section: string;
  readonly codes: readonly string[];
  /** These are the fields between the Record Code and the filler, in order. */
  readonly fields: readonly Field<Id>[];
  readonly field: Readonly<Record<Id, Field<Id>>>;
  readonly fillerStart: number;
}

export function layout<Id extends string>(
  section: string,
  name: string,
  codes: readonly string[],
  rows: Readonly<Record<Id, Row>>,
): Layout<Id> {
  const fields = (Object.entries(rows) as [Id, Row][]).map(
    ([id, [number, name, type, from, to, validation]]): Field<Id> => ({
      id,
      label: { number, name },
      type,
      start: from - 1,
      end: to,
      ...validation,
    }),
  );
  const [code = ""] = codes;
  return {
    code: codes.length === 1 ? code : `${code.charAt(0)}*`,
    name,
    section,
    codes,
    fields,
    field: Object.fromEntries(fields.map((field) => [field.id, field])) as Record<Id, Field<Id>>,
    fillerStart: fields.at(-1)?.end ?? 0,
  };
}
