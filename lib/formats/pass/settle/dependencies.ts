import { indexBy } from "../../../collections/index-by.ts";
import { readStored } from "../../../core/format-version.ts";
import type { Fact, Group, GroupDependencies, Lookup } from "../../format.ts";
import type { Debt } from "../layouts/i65.ts";
import {
  keyOfGroup,
  lookupOf,
  mcGroup,
  policyAccepted,
  policyDeleted,
  policyGroup,
  referrersGroup,
  standaloneAccepted,
  standaloneDeleted,
  uniqueKey,
} from "../ledger/keys.ts";
import { NO_POLICY, type StoredPolicy } from "../ledger/stored.ts";
import { keptValues, type PassRecord } from "../read/record.ts";
import { INELIGIBILITY_YEAR, type PassBatch } from "../rules/batch.ts";
import type { Disbursement, Indemnity } from "../rules/claim.ts";
import { ownedBy } from "../rules/policy.ts";
import { askAfterStandalones } from "../rules/stated/named-keys.ts";
import { storedKeyOf } from "./history.ts";
import { indexGroupsOf } from "./indexes.ts";

/** Returns what a policy tells the rest of the batch, and what it needs from the batch and from the ledger. */
export function dependenciesOfGroup({ name, records, stored }: Group<PassRecord>, batch: PassBatch): GroupDependencies {
  if (records[0]?.type.family === "standalone") return { states: standaloneFacts(records, batch) };
  const unique: Fact[] = [];
  const states: Fact[] = [];
  const asks: Fact[] = [];
  const lookups: Lookup[] = [];
  const links: string[] = [];
  const link = (group: string | undefined): void => {
    if (group === undefined || links.at(-1) === group) return;
    links.push(group);
    lookups.push(lookupOf(group));
  };
  const linkIndexes = (record: PassRecord): void => {
    const indexed = { type: record.type.code, key: storedKeyOf(record), values: keptValues(record) };
    for (const group of indexGroupsOf(indexed, batch.year)) link(group);
  };

  for (const record of records) {
    const { code, identity, standaloneKeys } = record.type;
    if (identity?.unique === "batch" && record.key !== "" && ownedBy(batch, record))
      unique.push({ key: uniqueKey(code, record.key), at: record });
    if (standaloneKeys.length > 0) askAfterStandalones(record, batch, asks, lookups);
    if (code === "P20" || code === "P21") {
      const { mcClaimKey } = record as Indemnity;
      if (mcClaimKey) link(mcGroup(mcClaimKey));
    } else if (code === "P20A") {
      const other = (record as Disbursement).creditMemoPolicyKey;
      if (other === undefined) continue;
      asks.push({ key: policyAccepted(other), at: record }, { key: policyDeleted(other), at: record });
      lookups.push(lookupOf(policyGroup(other)));
      linkIndexes(record);
    } else if (code === "I65") {
      const { debtPolicyKey, reinsuranceYear } = record as Debt;
      if (debtPolicyKey !== undefined && reinsuranceYear !== undefined)
        lookups.push(lookupOf(policyGroup(debtPolicyKey), reinsuranceYear));
      linkIndexes(record);
    }
  }

  const accepted = soleSound(records, "P10", batch);
  if (accepted !== undefined) states.push({ key: policyAccepted(keyOfGroup(name)), at: accepted });
  if (stored !== undefined) {
    const deleting = soleSound(records, "P49", batch);
    if (deleting !== undefined) {
      states.push({ key: policyDeleted(keyOfGroup(name)), at: deleting });
      const referrers = referrersGroup(batch.year, keyOfGroup(name));
      link(referrers);
      lookups.push(lookupOf(referrers, INELIGIBILITY_YEAR));
    }
    // The batch may take a claim out of a group, or a memo or debt off a policy, without naming either.
    const before = readStored<StoredPolicy>(stored) ?? NO_POLICY;
    for (const [, mcClaimKey] of before.mcKeys ?? []) link(mcGroup(mcClaimKey));
    for (const record of before.records) for (const group of indexGroupsOf(record, batch.year)) link(group);
  }
  return { unique, states, asks, lookups, links };
}

/** A standalone record that others may name has no parent, so its own edits, its uniqueness and suspension decide it. */
function standaloneFacts(records: readonly PassRecord[], batch: PassBatch): Fact[] {
  if (!batch.namesStandalones) return [];
  const owned = records.filter((record) => ownedBy(batch, record) && !batch.suspended.includes(record.type.code));
  const holders = [...indexBy(owned, ({ type, key }) => uniqueKey(type.code, key)).values()];
  return holders.flatMap(([record, twin]) => {
    if (record === undefined || record.rejected || twin !== undefined) return [];
    const { type, key } = record;
    return { key: type.deletes ? standaloneDeleted(key) : standaloneAccepted(type.code, key), at: record };
  });
}

/** A P10 or P49 has no parent, so its own edits, its uniqueness and suspension decide it. */
function soleSound(records: readonly PassRecord[], code: string, batch: PassBatch): PassRecord | undefined {
  let sole: PassRecord | undefined;
  for (const record of records) {
    if (record.type.code !== code || !ownedBy(batch, record)) continue;
    if (sole !== undefined) return undefined;
    sole = record;
  }
  return sole?.rejected || batch.suspended.includes(code) ? undefined : sole;
}
