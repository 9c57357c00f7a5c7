import { character } from "./field-types.ts";
import { AIP_HEADER, batchOutputs, field, type Layout, layout } from "./layout.ts";

/** This maps each Delete Record Type Code to the record types that a P48 deletes for the whole year. */
export const DELETED_TYPES: Readonly<Record<string, readonly string[]>> = {
  P54: ["P54"],
  P55: ["P55", "P55A", "P55B"],
};

export const P48 = layout({
  code: "P48",
  name: "Record Type Delete",
  exhibit: "P48 (2019)",
  source: "reading",
  ruleBase: 480,
  standalone: true,
  deletes: true,
  replaceable: true,
  identity: { field: "deleteRecordTypeCode", unique: "policy" },
  fields: {
    ...AIP_HEADER,
    deleteRecordTypeCode: field(4, "Delete Record Type Code", character(6), {
      required: true,
      oneOf: Object.keys(DELETED_TYPES),
    }),
    ...batchOutputs(5),
  },
});

/** Returns the Delete Record Type Code that deletes this record type, if one does. */
export function deletedWith(code: string): string | undefined {
  return Object.keys(DELETED_TYPES).find((each) => DELETED_TYPES[each]?.includes(code));
}

/**
 * Returns what a standalone record with this field 4 is held under, where a policy's record has its policy key. The
 * records that one P48 deletes are all held together, with that P48, so that it finds them without a scan.
 */
export function holderOf({ code, deletes }: Pick<Layout, "code" | "deletes">, key: string): string {
  return (deletes ? deletedWith(key) : deletedWith(code)) ?? `${code}/${key}`;
}
