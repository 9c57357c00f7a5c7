import type { StoredRecord } from "./stored.ts";

/** By record type, the kept field by which `winnow status` divides what stands. */
export function codeFieldOf(type: string): string | undefined {
  return type === "P12" ? "paymentTypeCode" : type === "P20A" ? "lossCode" : undefined;
}

export function storedCodeOf({ type, values }: StoredRecord): string | undefined {
  const field = codeFieldOf(type);
  return field && (values?.[field] ?? "");
}
