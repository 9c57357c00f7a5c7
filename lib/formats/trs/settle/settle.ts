import { type Finding, fellWith } from "../../../rules/finding.ts";
import { maskKey } from "../../../values/mask.ts";
import type {
  BatchContext,
  BatchFacts,
  Entry,
  Fact,
  Group,
  GroupDependencies,
  Movement,
  Outcome,
  Settlement,
} from "../../format.ts";
import { inputSystemOf } from "../layouts/node.ts";
import { FinancialTransaction, Summary } from "../layouts/transmission.ts";
import { type Appearance, decode, encode, referredVoucher, TRANSACTIONS, VOUCHERS } from "../ledger/stored.ts";
import { labelOf, type Payload, Unpacker } from "../read/payloads.ts";
import { REJECTED_VOUCHER, systemOfVoucher, type TrsReading } from "../read/read.ts";
import { RULES } from "../rules/index.ts";
import { transactionRow, voucherRow } from "../write/flat-files.ts";
import { recordOutcome } from "../write/outcomes.ts";
import { Copies } from "./repeats.ts";

const REPEAT_NOTICE =
  "Some vouchers or transactions were stored by an earlier batch, and count once. The column “first batch” shows which.";

/** A transaction learns here of a voucher that was rejected after the transaction had been read. */
export function dependenciesOfGroup(
  { name, records }: Group<Entry>,
  { fault, orphans }: TrsReading,
): GroupDependencies {
  if (fault !== undefined || !orphans || name.startsWith(VOUCHERS)) return {};
  if (name.startsWith(REJECTED_VOUCHER)) return { states: records.map((at) => ({ key: name, at })) };
  const asks = records.flatMap((at): Fact[] => {
    const position = at.ordinal === 0 ? labelOf(at.text).voucherPosition : undefined;
    return position === undefined ? [] : [{ key: REJECTED_VOUCHER + position, at }];
  });
  return { asks };
}

/** Groups are never linked, so each is settled alone. */
export function settleGroup(
  { name, records, stored }: Group<Entry>,
  context: BatchContext,
  facts: BatchFacts,
): Settlement {
  if (name.startsWith(REJECTED_VOUCHER)) return { outcomes: [], growth: [], changes: () => [] };
  const reading = context.reading as TrsReading;
  const standing = new Copies(decode(stored));
  const before = standing.records;
  const outcomes: Outcome[] = [];
  /** Only the last copy in the file gets a row, so that the flat files add up. */
  const lastCopies = new Map<object, Outcome>();
  const movements: Movement[] = [];
  const unpacker = new Unpacker();
  let changed = false;

  for (const { head, members } of appearancesIn(name, records)) {
    const owner = unpacker.unpack(head.text, 0);
    const rejection = rejectionOf(owner, reading, facts);
    const appearance: Appearance = {
      node: owner.node,
      asOf: reading.timestamp.slice(0, "YYYY-MM-DDTHH:MM:SS".length),
      instant: reading.instant,
      voucherSystem:
        owner.voucherPosition === undefined || inputSystemOf(owner.node) !== undefined
          ? undefined
          : systemOfVoucher(reading, owner.voucherPosition),
      batch: context.number,
      firstBatch: context.number,
      position: head.position,
      batchId: owner.batchId,
      transactions: [],
    };
    changed ||= rejection === undefined;
    if (rejection === undefined && members.length === 0) standing.add({ appearance, line: head.line });
    for (const [index, entry] of members.entries()) {
      const { node, warned = owner.warned } = entry === head ? owner : unpacker.unpack(entry.text, index + 1);
      if (rejection !== undefined) {
        outcomes.push(recordOutcome(entry, node, true, [rejection]));
        continue;
      }
      const voucher = owner.voucher ?? referredVoucher(node);
      const transaction = entry === head ? undefined : { node, voucher, firstBatch: context.number };
      const arrival = standing.add({ appearance, transaction, line: entry.line });
      const { identity, firstBatch, findings } = arrival;
      if (firstBatch !== context.number) context.notice(REPEAT_NOTICE);
      const row = transaction
        ? transactionRow({
            line: entry.line,
            firstBatch,
            node,
            business: owner.node,
            voucher,
            voucherSystem: appearance.voucherSystem,
          })
        : voucherRow({ line: entry.line, firstBatch, node });
      const earlier = lastCopies.get(identity);
      if (earlier !== undefined) outcomes.push({ ...earlier, fragments: [] });
      const outcome = recordOutcome(entry, node, false, findings, [row]);
      for (const movement of arrival.movements)
        movements.push({
          ...movement,
          type: node.name,
          policy: outcome.policy,
          key: maskKey(node.attributes.ID ?? ""),
          cause: entry,
        });
      lastCopies.set(identity, warned ? { ...outcome, verdict: "W" } : outcome);
    }
  }
  return {
    outcomes: [...outcomes, ...lastCopies.values()],
    movements,
    growth: [[name.startsWith(VOUCHERS) ? Summary.name : FinancialTransaction.name, standing.records - before]],
    changes: () => (changed ? [{ key: name, value: encode(standing.appearances()) }] : []),
  };
}

/** Splits a group into its vouchers, each its own only member, or its business transactions with their financial transactions. */
function appearancesIn(group: string, entries: readonly Entry[]): { head: Entry; members: Entry[] }[] {
  if (!group.startsWith(TRANSACTIONS)) return entries.map((head) => ({ head, members: [head] }));
  const found: { head: Entry; members: Entry[] }[] = [];
  for (const entry of entries) {
    if (entry.ordinal === 0) found.push({ head: entry, members: [] });
    else found.at(-1)?.members.push(entry);
  }
  return found;
}

function rejectionOf({ voucherPosition }: Payload, { fault }: TrsReading, facts: BatchFacts): Finding | undefined {
  if (fault !== undefined) return fellWith(RULES.fellWithFile, fault);
  const [cause] = facts.holders(`${REJECTED_VOUCHER}${voucherPosition}`)?.first ?? [];
  return cause && fellWith(RULES.fellWithVoucher, cause.line);
}
