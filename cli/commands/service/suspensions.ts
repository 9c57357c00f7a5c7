import { withService } from "./connect.ts";
import { print } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function changeSuspension(
  change: "suspend" | "resume",
  type: string | undefined,
  options: ServiceOptions,
): Promise<void> {
  const { suspended } = await withService(
    options,
    { creates: change === "suspend" && type !== undefined },
    ({ client }) => (type === undefined ? client.call("listSuspensions", {}) : client.call(change, { type })),
  );
  print(options, { suspended }, () => [
    suspended.length > 0 ? `Suspended: ${suspended.join(", ")}` : "No record type is suspended.",
  ]);
}
