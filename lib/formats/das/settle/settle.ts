import type { BatchFacts, Group, GroupDependencies, Lookup, Settlement } from "../../format.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import { applyRules, isRejected } from "../../legacy/findings.ts";
import { changeOf, countGrowth } from "../../legacy/stored.ts";
import { TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import { type Parsed, PREMIUM_NOTE } from "../read/read.ts";
import { type DasRecord, isContract } from "../read/record.ts";
import { PAYMENT_POLICY_EDITS } from "../rules/type-12.ts";
import { LOSS_TOTAL_POLICY_EDITS } from "../rules/type-20.ts";
import { outcomeOf } from "../write/returned-files.ts";
import { Account, debtLookup, ledgerKey, readDebt } from "./account.ts";
import { isCatFeeRecord } from "./cat-fees.ts";
import { creditsOf } from "./credits.ts";
import { movementsOf } from "./movements.ts";
import { Posting, post } from "./posting.ts";
import { Sums } from "./sums.ts";
import { warnOfMoney } from "./warnings.ts";

const recordsOf = ({ records }: Group<Parsed>): DasRecord[] => records.filter((record) => record !== PREMIUM_NOTE);
const countingRecordsOf = (group: Group<Parsed>): DasRecord[] => recordsOf(group).filter(({ isEcho }) => !isEcho);

function openAccount(group: Group<Parsed>): Account {
  return new Account(group.name, group.stored, countingRecordsOf(group), group.records.includes(PREMIUM_NOTE));
}

function debtLookupOf(group: Group<Parsed>): Lookup | undefined {
  const record = recordsOf(group).find(isCatFeeRecord);
  return record !== undefined && isContract(group.name) ? debtLookup(record) : undefined;
}

/** A policy is settled with those that its type 20s credit, and those that the ones they replace credited. */
export function dependenciesOfPolicy(group: Group<Parsed>): GroupDependencies {
  const account = openAccount(group);
  const credited = new Set<string>();
  for (const record of account.passing(TYPE_20))
    for (const lossTotal of [record, account.replacedBy(record) ?? []].flat())
      for (const { contract } of creditsOf(lossTotal)) if (contract !== group.name) credited.add(contract);
  const lookups = [...credited].map((contract): Lookup => ({ key: ledgerKey(contract) }));
  return { links: [...credited], lookups: lookups.concat(debtLookupOf(group) ?? []) };
}

export function settlePolicies(groups: readonly Group<Parsed>[], facts: BatchFacts, batch: LegacyBatch): Settlement {
  const postings = new Map<string, Posting>();
  const accounts = groups.map((group) => {
    const account = openAccount(group);
    const debt = debtLookupOf(group);
    account.debt = debt && readDebt(facts.stored(debt));
    for (const record of countingRecordsOf(group).filter(({ isMisshapen }) => !isMisshapen))
      applyRules(record, record.layout === TYPE_12 ? PAYMENT_POLICY_EDITS : LOSS_TOTAL_POLICY_EDITS, account, batch);
    postings.set(group.name, new Posting(account, batch));
    return account;
  });
  // A policy may be credited without being in the file.
  const postingOf = (contract: string): Posting => {
    const posting =
      postings.get(contract) ?? new Posting(new Account(contract, facts.stored({ key: ledgerKey(contract) })), batch);
    postings.set(contract, posting);
    return posting;
  };

  new Sums((contract) => postingOf(contract).account).settle(accounts);
  for (const account of accounts) warnOfMoney(account);
  const generated = post(accounts, postingOf, batch);
  const growth = new Map<string, number>();
  for (const { account, after } of postings.values()) countGrowth(growth, account.before.records, after.records);
  return {
    outcomes: groups.flatMap((group) => {
      const hasDebt = postingOf(group.name).account.debt !== undefined;
      return recordsOf(group).map((record) => outcomeOf(record, { hasDebt, generated: generated.get(record) }, batch));
    }),
    movements: groups.flatMap((group) =>
      recordsOf(group).flatMap((record) =>
        isRejected(record) ? [] : movementsOf(record, postingOf(group.name).account),
      ),
    ),
    growth,
    changes: () =>
      [...postings].flatMap(([contract, { account, after }]) => changeOf(ledgerKey(contract), account.before, after)),
  };
}
