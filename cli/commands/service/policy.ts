import type { WinnowClient } from "../../../lib/client/client.ts";
import type { Policy } from "../../../lib/contract/resources.ts";
import type { LaneFilter, RequestOf } from "../../../lib/contract/routes.ts";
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
  const rows = records.map(({ type, batch, firstBatch, amount, text }) => [
    type,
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
