import type { WinnowClient } from "../../../lib/client/client.ts";
import { indexBy } from "../../../lib/collections/index-by.ts";
import type { Policy } from "../../../lib/contract/resources.ts";
import type { LaneFilter, RequestOf } from "../../../lib/contract/routes.ts";
import type { HeldRecord } from "../../../lib/formats/format.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { counted } from "../../../lib/values/words.ts";
import { EXIT } from "../../exit.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function showPolicy(key: string, options: ServiceOptions & LaneFilter): Promise<void> {
  const { aip, year } = options;
  const policies = await withService(options, {}, ({ client }) => fetchPolicies(client, { key, aip, year }));
  print(options, { policies }, () =>
    policies.length > 0
      ? policies.flatMap((policy) => ["", ...describe(key, policy)]).slice(1)
      : [`Nothing stands accepted for policy ${key}.`],
  );
  if (policies.length === 0) process.exitCode = EXIT.findings;
}

/** A very large policy comes in pages, which are joined again here. */
async function fetchPolicies(client: WinnowClient, request: RequestOf<"getPolicy">): Promise<Policy[]> {
  const policies: Policy[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.call("getPolicy", { ...request, cursor });
    const [last, first] = [policies.at(-1), page.policies.at(0)];
    const continues =
      last && first && last.aip === first.aip && last.year === first.year && last.format === first.format;
    if (continues) policies.splice(-1, 1, { ...last, records: last.records.concat(first.records) });
    policies.push(...page.policies.slice(continues ? 1 : 0));
    cursor = page.cursor;
  } while (cursor);
  return policies;
}

function describe(key: string, { aip, year, records, notes }: Policy): string[] {
  const rows = asTree(records).map(([branch, { type, batch, firstBatch, amount, text }]) => [
    branch + type,
    batch,
    firstBatch,
    amount && formatDollars(amount),
    text,
  ]);
  return [
    `Policy ${key} of ${aip}, ${year}: ${counted(records.length, "accepted record")}`,
    ...table(["Type", "Batch", "First in", "Amount", "Record"], rows),
    ...notes,
  ];
}

/** Puts each record under its parent, with the lines that draw the tree. An indemnity goes under its claim's P20. */
function asTree(records: readonly HeldRecord[]): [branch: string, record: HeldRecord][] {
  const root = records.find(({ type }) => type === "P10" || type === "I60");
  const byKey = new Map(records.map((record) => [`${record.type}|${record.key}`, record]));
  const lossTotals = new Map(records.filter(({ type }) => type === "P20").map((record) => [record.claim, record]));
  const parentOf = (record: HeldRecord): HeldRecord | undefined => {
    const { type, claim, parent } = record;
    const ofClaim = claim === undefined || type === "P20" || type === "P20A" ? undefined : lossTotals.get(claim);
    const found = ofClaim ?? (parent && byKey.get(`${parent.type}|${parent.key}`)) ?? root;
    return found === record ? (record === root ? undefined : root) : found;
  };
  const children = indexBy(records, parentOf);
  const under = (parent: HeldRecord, stem: string): [string, HeldRecord][] =>
    (children.get(parent) ?? []).flatMap((child, at, all) => {
      const isLast = at === all.length - 1;
      return [[stem + (isLast ? "└─ " : "├─ "), child], ...under(child, stem + (isLast ? "   " : "│  "))];
    });
  return (children.get(undefined) ?? []).flatMap((top) => [["", top], ...under(top, "")]);
}
