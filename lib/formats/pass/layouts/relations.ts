import { Refusal } from "../../../core/refusal.ts";
import type { Arrangement, Arrangements } from "./arrangement.ts";

/* These work out how record types depend on each other, through their parents and the keys that they hold. */

type Records = Arrangements["records"];

/** The Pre Payment Flag depends on the policy's premium records, though a P12 names none. */
const READ_BY_P12: readonly string[] = ["P11", "P13"];

/** Returns the record types whose verdicts this type's rules read. */
function namedBy({ layout, names }: Arrangement, records: Records): Arrangement[] {
  const codes = [layout.parent?.record, ...Object.values(layout.links ?? {}), ...names.values()];
  if (layout.code === "P12") codes.push(...READ_BY_P12);
  return codes.flatMap((code) => records.get(code ?? "") ?? []);
}

export function isClaimMember({ layout }: Arrangement): boolean {
  return layout.claimNumber !== undefined || layout.code === "P20" || layout.code === "P20A";
}

/** Says whether a type that is in no claim needs the verdict of a claim's member. */
export function followsClaims(arrangement: Arrangement, records: Records): boolean {
  if (isClaimMember(arrangement)) return false;
  return namedBy(arrangement, records).some((other) => isClaimMember(other) || followsClaims(other, records));
}

/** Returns the type at the top of a chain of parents. */
export function rootOf(arrangement: Arrangement, records: Records): Arrangement {
  const parent = records.get(arrangement.layout.parent?.record ?? "");
  return parent === undefined ? arrangement : rootOf(parent, records);
}

function refusalOf({ layout, files }: Arrangement, problem: string): Refusal {
  return new Refusal("bad-layout", `${files.join(", ")}, record ${layout.code}: ${problem}`);
}

/** Keeps the order of the types, except that a type is moved ahead of the first one that names it. */
export function settlingOrder(records: Records): Arrangement[] {
  const order = new Set<Arrangement>();
  const visit = (arrangement: Arrangement, path: readonly Arrangement[]): void => {
    if (order.has(arrangement)) return;
    if (path.includes(arrangement)) {
      const circle = [...path.slice(path.indexOf(arrangement)), arrangement];
      const codes = circle.map(({ layout }) => layout.code).join(" names ");
      throw refusalOf(
        circle.find(({ files }) => files.length > 0) ?? arrangement,
        `${codes}, so none can be judged first.`,
      );
    }
    // A claim's own rules join its members, after each has been judged alone.
    for (const other of namedBy(arrangement, records))
      if (arrangement.layout.code !== "P20A" || other.layout.code !== "P20") visit(other, [...path, arrangement]);
    order.add(arrangement);
  };
  for (const arrangement of records.values()) visit(arrangement, []);
  return [...order];
}

/** Refuses the relations that would need a verdict before it can be given. */
export function checkRelations(records: Records): void {
  settlingOrder(records);
  for (const arrangement of records.values()) {
    const { layout, names, added } = arrangement;
    const parent = records.get(layout.parent?.record ?? "");
    if (parent !== undefined && parent.layout.standalone !== layout.standalone)
      throw refusalOf(arrangement, `it and its parent, ${parent.layout.code}, must both be "standalone", or neither.`);
    const stated = [...names.values(), ...(added && parent ? [parent.layout.code] : [])];
    const isEarly = isClaimMember(arrangement) || !added;
    const late = stated
      .flatMap((code) => records.get(code) ?? [])
      .find((other) => isClaimMember(other) || followsClaims(other, records));
    if (isEarly && late !== undefined)
      throw refusalOf(
        arrangement,
        `it cannot name a ${late.layout.code}, whose verdict waits for those of the claims.`,
      );
  }
}
