import { indexBy } from "../../../collections/index-by.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import type { BatchFacts } from "../../format.ts";
import type { StoredRecord } from "../ledger/stored.ts";
import { parseLine } from "../read/parse.ts";
import type { PassRecord } from "../read/record.ts";
import type { PassBatch } from "../rules/batch.ts";
import { editRecord } from "../rules/edit.ts";
import { PARENT_TYPES } from "../rules/every-record.ts";
import { PolicyRecords } from "../rules/policy.ts";
import type { Displaced } from "./history.ts";
import { judgeAddedTypes, judgePolicy } from "./judge-policy.ts";

const CHILDREN_NAMED = 3;
/** Facts from outside the policy are the same before and after the batch, so a rule that needs them gives the same result both times. */
const NOTHING_ELSE: BatchFacts = { holders: () => undefined, stored: () => undefined };

interface Broken {
  readonly stored: StoredRecord;
  readonly record: PassRecord;
  readonly rule: string;
}

/**
 * Finds the stored records that this batch leaves standing, but that would fail under the parents which it changes. The
 * policy is judged as it stood and as it will stand, so every rule is seen from the parent's side without a second copy.
 */
export function brokenChildren(
  policy: PolicyRecords,
  survivors: readonly StoredRecord[],
  displaced: readonly Displaced[],
): Map<PassRecord, Evidence> {
  const changed = survivors.length === 0 ? [] : changedParents(policy, survivors, displaced);
  if (changed.length === 0) return new Map();
  const sent = policy.records.filter(({ rejected }) => !rejected).map(({ cells }) => cells.join("|"));
  const before = indexBy(failures(policy, policy.stored.records, []), ({ stored }) => stored);
  const broken = failures(policy, survivors, sent).filter(
    ({ stored, rule }) => !before.get(stored)?.some((earlier) => earlier.rule === rule),
  );
  const byParent = indexBy(broken, ({ record }) => parentOf(record, changed));
  return new Map([...byParent].map(([parent, children]) => [parent, evidenceOf(children)]));
}

function changedParents(
  policy: PolicyRecords,
  survivors: readonly StoredRecord[],
  displaced: readonly Displaced[],
): PassRecord[] {
  // Only a record type that a layout file added can hang from a member of a claim.
  const hasAdded = survivors.some(({ type }) => policy.batch.types.get(type)?.followsClaims);
  const unchanged = new Set(
    displaced.flatMap(({ stored, successor }) => (successor?.keptText() === stored.text ? [successor] : [])),
  );
  const replacing = new Set(displaced.map(({ cause }) => cause));
  return policy.records.filter((record) => {
    const { code } = record.type;
    if (record.rejected || !PARENT_TYPES.includes(code)) return false;
    if (code === "P20") return hasAdded && replacing.has(record);
    // A new P16 changes the cumulative targets of the others, and a new I60 the date that a debt is held to.
    return !unchanged.has(record) && (replacing.has(record) || code === "P16" || code === "I60");
  });
}

/** Judges stored records beside the lines of this batch that were accepted, and reports nothing to the batch. */
function failures({ name, batch }: PolicyRecords, stored: readonly StoredRecord[], sent: readonly string[]): Broken[] {
  const quiet: PassBatch = Object.assign(Object.create(batch), { suspended: [], notChecked: () => {} });
  const known = stored.filter(({ type }) => batch.types.has(type));
  const records = [...known.map(({ text }) => text), ...sent].map((text, at) =>
    parseLine({ position: at, line: at, ordinal: at + 1, group: name, text }, batch.types),
  );
  for (const record of records) editRecord(record, quiet);
  const policy = new PolicyRecords({ name, records, stored: undefined }, quiet, NOTHING_ELSE);
  if (records.length > 0) judgeAddedTypes(judgePolicy(policy).policy);
  return known.flatMap((each, at) => {
    const record = records[at] as PassRecord;
    const broken = record.findings.filter(({ rule }) => rule.severity === "error" && !rule.consequence);
    return broken.map(({ rule }) => ({ stored: each, record, rule: `rule ${rule.id}: ${rule.message}` }));
  });
}

/** Returns the nearest of the changed records that the child names. */
function parentOf(child: PassRecord, changed: readonly PassRecord[]): PassRecord {
  const named = (key: string, ...codes: string[]): PassRecord | undefined =>
    changed.find((each) => codes.includes(each.type.code) && each.key === key);
  const otherPremium = child.type.code === "P24" ? changed.find(({ type }) => type.code === "P16") : undefined;
  return (
    named(child.text("premiumKey"), "P11", "P13", "P16") ??
    named(child.text("inForceKey"), "P14") ??
    otherPremium ??
    (changed[0] as PassRecord)
  );
}

function evidenceOf(children: readonly Broken[]): Evidence {
  const named = children
    .slice(0, CHILDREN_NAMED)
    .map(
      ({ stored, record, rule }) =>
        `${stored.type} ${record.key}, accepted in batch ${stored.batch}, would break ${rule}`,
    );
  const more = children.length - named.length;
  return { detail: [...named, ...(more > 0 ? [`There are ${more} more.`] : [])].join(" ") };
}
