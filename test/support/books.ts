import { formatOfKey } from "../../lib/formats/index.ts";

const cents = (amount = "0.00") => BigInt(amount.replace(".", ""));
const SIGNS = { generated: 1, replaced: -1, removed: -1, notStored: -1 };

function add(totals, type, records, amount) {
  const total = totals[type] ?? { records: 0, cents: 0n };
  totals[type] = { records: total.records + records, cents: total.cents + amount };
  if (totals[type].records === 0 && totals[type].cents === 0n) delete totals[type];
}

/** By record type, what should stand after these batches, going by their summaries alone. */
export function standingBySummaries(summaries) {
  const totals = {};
  for (const { recordTypes, movements = {} } of summaries) {
    for (const [type, { accepted, dollars }] of Object.entries(recordTypes))
      add(totals, type, accepted, cents(dollars?.accepted));
    for (const [type, kinds] of Object.entries(movements))
      for (const [kind, { records, dollars }] of Object.entries(kinds))
        add(totals, type, SIGNS[kind] * records, BigInt(SIGNS[kind]) * cents(dollars));
  }
  return totals;
}

/** By record type, what stands in all the lanes of a `Lanes`. */
export async function standingInLedger({ lanes }) {
  const totals = {};
  for (const { entries } of lanes.values())
    for (const [key, value] of entries)
      for (const { type, amount } of (await formatOfKey(key)).inspect(key, value)?.records ?? [])
        add(totals, type, 1, cents(amount));
  return totals;
}
