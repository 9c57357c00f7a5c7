import { INELIGIBILITY_YEAR } from "../../formats/pass/rules/batch.ts";
import { checksumOfText } from "../../storage/checksum.ts";
import type { Placement } from "./contest.ts";

export interface InferredField extends Placement {
  readonly name: string;
}

export interface InferredType {
  readonly code: string;
  readonly name: string;
  readonly records: number;
  readonly sampled: number;
  /** The records fit Winnow's own layout, which the layout file then leaves as it is. */
  readonly fitsAsBuilt: boolean;
  /** The last field number of a returned record. Undefined if it is left open. */
  readonly width: number | undefined;
  readonly widthEvidence: string;
  /** The fields after the four that every record starts with. */
  readonly fields: readonly InferredField[];
}

const DESCRIPTION = "Written by winnow layout infer, which replaces this file unless it has been edited.";
const CHECKSUM = / Checksum (\d+:[0-9a-f]{8})\./;

export const inferredName = (year: number): string => `${year}-inferred.layout.json`;
export const isInferredName = (name: string): boolean => /(?:^|\/)\d{4}-inferred\.layout\.json$/.test(name);

/** RMA issues its exhibits anew each year, so the file is for the batch's year alone. */
export function layoutTextOf(year: number, types: readonly InferredType[]): string {
  const records = types
    .filter(({ fitsAsBuilt }) => !fitsAsBuilt)
    .map(({ code, width, fields }) => {
      const unplaced = fields.filter(({ status }) => status === "unplaced").map(({ name }) => name);
      return {
        code,
        width,
        fields: fields
          .filter(({ status }) => status === "placed")
          .map(({ column, name }) => ({ number: column, name })),
        unplaced: unplaced.length > 0 ? unplaced : undefined,
      };
    });
  const file = { description: DESCRIPTION, from: year, until: year === INELIGIBILITY_YEAR ? undefined : year, records };
  const text = `${JSON.stringify(file, null, 2).replace(/\{\s+("number": \d+,)\s+("name": ".*")\s+\}/g, "{ $1 $2 }")}\n`;
  return text.replace(DESCRIPTION, `${DESCRIPTION} Checksum ${checksumOfText(text)}.`);
}

/** Whether a file is exactly as `layoutTextOf` gave it. */
export function isAsInferred(text: string): boolean {
  return CHECKSUM.exec(text)?.[1] === checksumOfText(text.replace(CHECKSUM, ""));
}
