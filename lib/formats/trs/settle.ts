import { type Finding, fellWith } from "../../edits/finding.ts";
import { maskKey } from "../../edits/mask.ts";
import type { BatchContext, Entry, Fact, Group, Movement, Outcome, Settlement, Survey, World } from "../format.ts";
import { transactionRow, voucherRow } from "./flat-files.ts";
import { inputSystemOf } from "./node.ts";
import { recordOutcome } from "./outcomes.ts";
import { labelOf, type Parcel, Unpacker } from "./parcels.ts";
import { REJECTED_VOUCHER, type Reading, systemOfVoucher } from "./read.ts";
import { Standing } from "./repeats.ts";
import { RULES } from "./rules.ts";
import { FinancialTransaction, Summary } from "./schema/transmission.ts";
import { type Appearance, decode, encode, referredVoucher, TRANSACTIONS, VOUCHERS } from "./stored.ts";

const REPEAT_NOTICE =
  "Some vouchers or transactions were stored by an earlier batch, and count once. The column “first batch” shows which.";

/** A transaction learns here of a voucher that was rejected after the transaction had been read. */
export function surveyGroup({ name, records }: Group<Entry>, { fault, orphans }: Reading): Survey {
  if (fault !== undefined || !orphans || name.startsWith(VOUCHERS)) return {};
  if (name.startsWith(REJECTED_VOUCHER)) return { states: records.map((at) => ({ key: name, at })) };
  const asks = records.flatMap((at): Fact[] => {
    const position = at.ordinal === 0 ? labelOf(at.text).voucherPosition : undefined;
    return position === undefined ? [] : [{ key: REJECTED_VOUCHER + position, at }];
  });
  return { asks };
}

/** Groups are never linked, so each is settled alone. */
export function settleGroup({ name, records, stored }: Group<Entry>, context: BatchContext, world: World): Settlement {
  if (name.startsWith(REJECTED_VOUCHER)) return { outcomes: [], growth: [], changes: () => [] };
  const reading = context.reading as Reading;
  const standing = new Standing(decode(stored));
  const before = standing.records;
  const outcomes: Outcome[] = [];
  /** Only the last copy in the file gets a row, so that the flat files add up. */
  const lastCopies = new Map<object, Outcome>();
  const movements: Movement[] = [];
  const unpacker = new Unpacker();
  let changed = false;

  for (const { head, members } of appearancesIn(name, records)) {
    const owner = unpacker.unpack(head.text, 0);
    const rejection = rejectionOf(owner, reading, world);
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

/** Each voucher, which is its own only member, or each business transaction with its financial transactions. */
function appearancesIn(group: string, entries: readonly Entry[]): { head: Entry; members: Entry[] }[] {
  if (!group.startsWith(TRANSACTIONS)) return entries.map((head) => ({ head, members: [head] }));
  const found: { head: Entry; members: Entry[] }[] = [];
  for (const entry of entries) {
    if (entry.ordinal === 0) found.push({ head: entry, members: [] });
    else found.at(-1)?.members.push(entry);
  }
  return found;
}

function rejectionOf({ voucherPosition }: Parcel, { fault }: Reading, world: World): Finding | undefined {
  if (fault !== undefined) return fellWith(RULES.fellWithFile, fault);
  const [cause] = world.holders(`${REJECTED_VOUCHER}${voucherPosition}`)?.first ?? [];
  return cause && fellWith(RULES.fellWithVoucher, cause.line);
}
