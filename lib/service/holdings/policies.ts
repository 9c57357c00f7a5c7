import pMap from "p-map";
import type { Policy } from "../../contract/resources.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { FORMAT_NAMES, loadFormat } from "../../formats/index.ts";
import { listHeads } from "../../ledger/heads.ts";
import { table } from "../aws/table.ts";
import { ledger } from "./ledger.ts";

/** A Lambda may return 6 MB, in which the body is escaped once more. */
const PAGE_BYTES = 4_000_000;

/** Returns what stands accepted under a policy's key, in each lane that matches. */
export async function findPolicy(request: RequestOf<"getPolicy">): Promise<Policy[]> {
  const formats = await Promise.all(FORMAT_NAMES.map((name) => loadFormat(name)));
  const keys = formats.flatMap((format) => format.policyKeys(request.key).map((key) => ({ format, key })));
  const places = (await listHeads(table(), request)).flatMap(({ live }) => keys.map((each) => ({ ...each, live })));
  const entries = ledger();
  const found = await pMap(
    places,
    async ({ format, key, live }): Promise<Policy[]> => {
      const value = await entries.read(live, key);
      const holding = value === undefined ? undefined : format.inspect(key, value);
      if (holding === undefined) return [];
      return [{ aip: live.aip, year: live.year, format: format.name, records: holding.records, notes: holding.notes }];
    },
    { concurrency: 16 },
  );
  return found.flat();
}

/** The cursor counts the records already given. */
export function pageOf(policies: readonly Policy[], cursor = "0"): ResponseOf<"getPolicy"> {
  const page: Policy[] = [];
  let skip = Number(cursor);
  let room = PAGE_BYTES;
  let given = skip;
  for (const policy of policies) {
    const rest = policy.records.slice(skip);
    const wasGiven = skip > 0 && rest.length === 0;
    skip = Math.max(skip - policy.records.length, 0);
    if (wasGiven) continue;
    const fitting = rest.findIndex((record) => {
      room -= Buffer.byteLength(JSON.stringify(record));
      return room < 0;
    });
    page.push({ ...policy, records: fitting < 0 ? rest : rest.slice(0, fitting) });
    if (fitting >= 0) return { policies: page, cursor: String(given + fitting) };
    given += rest.length;
  }
  return { policies: page };
}
