import type { Lookup } from "../../format.ts";

/** These functions name groups. With `pass/` before it, each name is also a ledger key, so none may ever change. */
export const policyGroup = (policyKey: string): string => `P/${policyKey}`;
export const producerGroup = (producerKey: string): string => `I/${producerKey}`;
/** Records that belong to no policy are held under their type and key, or under the code of the P48 that deletes them. */
export const standaloneGroup = (holder: string): string => `S/${holder}`;
export const mcGroup = (mcClaimKey: number): string => `MC/${mcClaimKey}`;
export const debtGroup = (state: string, pic: string, policyNumber: string): string =>
  `debt/${state}/${pic}/${policyNumber}`;

export const referrersGroup = (year: number, policyKey: string): string => `named/${year}/${policyKey}`;

export const ledgerKey = (group: string): string => `pass/${group}`;
export const lookupOf = (group: string, year?: number): Lookup =>
  year === undefined ? { key: ledgerKey(group) } : { key: ledgerKey(group), year };

/** Returns the policy key, producer key or holder in a group's name. */
export const keyOfGroup = (group: string): string => group.slice(2);

/** These functions name the facts that policies share within a batch. */
export const uniqueKey = (type: string, key: string): string => `${type}|${key}`;
export const policyAccepted = (policyKey: string): string => `+${policyKey}`;
export const standaloneAccepted = (type: string, key: string): string => `S+${type}|${key}`;
export const standaloneDeleted = (holder: string): string => `S-${holder}`;
export const policyDeleted = (policyKey: string): string => `-${policyKey}`;
