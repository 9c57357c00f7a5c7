import { indexBy } from "../../../collections/index-by.ts";
import type { PassRecord } from "../read/record.ts";

/** Returns the record as it was sent, with no output fields. */
export function resendLine({ verbatim, cells }: PassRecord): string {
  return `${verbatim ?? cells.join("|")}\n`;
}

/**
 * Returns those of a policy's accepted records that must be sent beside its rejected ones: the P10 or I60, and whatever
 * they name by key. Each takes the place of its own stored copy, so sending it again changes nothing.
 */
export function neededBy(rejected: readonly PassRecord[], accepted: readonly PassRecord[]): Set<PassRecord> {
  const needed = new Set<PassRecord>();
  if (accepted.length === 0) return needed;
  const byType = indexBy([...rejected, ...accepted], ({ type }) => type.code);
  const byKey = indexBy([...rejected, ...accepted], ({ type, key }) => `${type.code}|${key}`);
  const going = new Set(rejected);
  const bring = (records: readonly PassRecord[] = []): void => {
    for (const record of records) {
      if (going.has(record)) continue;
      going.add(record);
      needed.add(record);
    }
  };
  const once = new Set<string>();
  const bringOnce = (name: string, records: () => readonly PassRecord[] | undefined): void => {
    if (!once.has(name)) bring(records());
    once.add(name);
  };

  // A set's iteration reaches what is added on the way, so the parents of parents come too.
  for (const record of going) {
    const { type } = record;
    // A delete acts before the rest of its batch. Sent alone, it would also remove the records that came with it.
    if (type.deletes) {
      bringOnce("all", () => accepted);
      continue;
    }
    if (type.family !== "standalone") bring(byType.get(type.family === "policy" ? "P10" : "I60"));
    for (const [field, code] of type.namedKeys) {
      const named = byKey.get(`${code}|${record.textOf(field)}`);
      // A key that names nothing is about to be mended, perhaps to any of the parents.
      const isLost = named === undefined && code !== "P20" && (field.required || record.textOf(field) !== "");
      if (!isLost) bringOnce(`${code}|${record.textOf(field)}`, () => named);
      else if (!needed.has(record)) bringOnce(code, () => byType.get(code));
    }
    // An accepted claim is replaced whole, so a part of it never goes alone.
    if (needed.has(record) && isClaimMember(record)) bringOnce("claims", () => accepted.filter(isClaimMember));
  }
  const codes = new Set([...going].map(({ type }) => type.code));
  if (codes.has("P20") && !codes.has("P14")) bring(byType.get("P14")?.slice(0, 1));
  return needed;
}

function isClaimMember({ type }: PassRecord): boolean {
  return type.isIndemnity || type.code === "P20" || type.code === "P20A";
}
