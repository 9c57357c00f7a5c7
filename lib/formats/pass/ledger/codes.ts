import type { StoredRecord } from "./stored.ts";

/** Returns the ID of the kept field by which `winnow status` breaks down a record type. */
export function codeFieldOf(type: string): string | undefined {
  return type === "P12" ? "paymentTypeCode" : type === "P20A" ? "lossCode" : undefined;
}

export function storedCodeOf({ type, values }: StoredRecord): string | undefined {
  const field = codeFieldOf(type);
  return field && (values?.[field] ?? "");
}
