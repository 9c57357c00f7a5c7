import { waitForTask } from "../../../lib/client/tasks.ts";
import type { Audit } from "../../../lib/contract/resources.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { counted } from "../../../lib/values/words.ts";
import { EXIT } from "../../exit.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function audit(options: ServiceOptions & LaneFilter): Promise<void> {
  const { aip, year } = options;
  const { result } = await withService(options, {}, async ({ client, show }) => {
    show("Auditing");
    return waitForTask(client, "audit", await client.call("startAudit", { aip, year }));
  });
  print(options, result, () => describe(result));
  if (!result.clean) process.exitCode = EXIT.findings;
}

function describe({ clean, lanes }: Audit): string[] {
  if (lanes.length === 0) return ["There is no lane to audit."];
  const total = lanes.reduce((sum, lane) => sum + lane.differenceCount, 0);
  return [
    ...table(
      ["Lane", "Generation", "Batches", "Entries", "Differences"],
      lanes.map((lane) => [
        `${lane.aip}/${lane.year}`,
        lane.generation,
        lane.committed,
        lane.entries,
        lane.differenceCount,
      ]),
    ),
    ...lanes.flatMap(({ aip, year, differences }) => differences.map((difference) => `${aip}/${year}: ${difference}`)),
    clean ? "The audit is clean." : `The audit found ${counted(total, "difference")}.`,
  ];
}
