import { readStored } from "../../../../core/format-version.ts";
import type { Fact, Lookup } from "../../../format.ts";
import type { Arrangement, Arrangements } from "../../layouts/arrangement.ts";
import type { Layout } from "../../layouts/layout.ts";
import { deletedWith } from "../../layouts/p48.ts";
import type { RecordType } from "../../layouts/record-type.ts";
import { keyOfGroup, lookupOf, standaloneAccepted, standaloneDeleted } from "../../ledger/keys.ts";
import type { StoredPolicy } from "../../ledger/stored.ts";
import type { PassRecord } from "../../read/record.ts";
import type { PassBatch } from "../batch.ts";
import type { PolicyRecords } from "../policy.ts";

/* These serve a field that must hold the key of a record of another type. */

/** Says whether a record of this type is settled with the standalone one that it names, as a P55A is with its P55. */
export function isHeldWith({ code, standalone }: Layout, named: Layout): boolean {
  return standalone === true && named.standalone === true && code !== named.code && deletedWith(code) === named.code;
}

/** Returns why Winnow cannot tell whether such a key names an accepted record, if it cannot. */
export function whyUnknowable(own: Arrangement, code: string, records: Arrangements["records"]): string | undefined {
  const named = records.get(code);
  if (named === undefined) return `Winnow has no layout for ${code}.`;
  const { layout, numbers } = named;
  if (layout.identity === undefined || layout.deletes) return `A ${code} is not stored under a key.`;
  const isKeyedAlone = numbers.get(layout.identity.field) === 4 && layout.parent === undefined;
  if (layout.standalone && !(isKeyedAlone && (deletedWith(code) ?? code) === code))
    return `A ${code} cannot be found by its key alone.`;
  if (isHeldWith(own.layout, layout)) return undefined;
  // Other policies are told of these records' verdicts before any record but their own is read.
  if (own.layout.code === "P10" || own.layout.deletes || own.layout.standalone)
    return `A ${own.layout.code} is judged before the records that it could name.`;
  if (layout.standalone) return undefined;
  const isAnother = code[0] !== own.layout.code[0] || code === "P10" || code === "I60" || code === own.layout.code;
  return isAnother ? `The ${code} that it names is not a parent within its policy.` : undefined;
}

/** Says whether the policy has the record: in this batch, accepted or not, or from an earlier one. */
export function policyHas(record: PassRecord, policy: PolicyRecords, code: string, key: string): boolean {
  const storedKey = record.type.family === "producer" ? `${record.text("reinsuranceYear")}/${key}` : key;
  return policy.find(code, key) !== undefined || policy.storedRecord(code, storedKey) !== undefined;
}

const groupOf = ({ types }: PassBatch, code: string, key: string): string =>
  (types.get(code) as RecordType).groupOf(key);

/** Adds what a record needs to know of the standalone records that it names. */
export function askAfterStandalones(record: PassRecord, batch: PassBatch, asks: Fact[], lookups: Lookup[]): void {
  for (const [field, code] of record.type.standaloneKeys) {
    const key = record.textOf(field);
    if (key === "") continue;
    const group = groupOf(batch, code, key);
    asks.push({ key: standaloneAccepted(code, key), at: record });
    if (deletedWith(code) !== undefined) asks.push({ key: standaloneDeleted(keyOfGroup(group)), at: record });
    lookups.push(lookupOf(group));
  }
}

/** Returns a test of whether a standalone record of this type will stand once the batch is settled. */
export function standaloneTest(code: string): (policy: PolicyRecords, key: string) => boolean {
  // All a lane's agents are in one entry, which is parsed once and not for every record that names one.
  let parsed: { readonly text: string | undefined; readonly keys: ReadonlySet<string> } | undefined;
  return ({ batch, facts }, key) => {
    if (facts.holders(standaloneAccepted(code, key)) !== undefined) return true;
    const group = groupOf(batch, code, key);
    if (deletedWith(code) !== undefined && facts.holders(standaloneDeleted(keyOfGroup(group))) !== undefined)
      return false;
    const text = facts.stored(lookupOf(group));
    if (parsed === undefined || parsed.text !== text) {
      const stored = readStored<StoredPolicy>(text)?.records ?? [];
      parsed = { text, keys: new Set(stored.flatMap((each) => (each.type === code ? each.key : []))) };
    }
    return parsed.keys.has(key);
  };
}
