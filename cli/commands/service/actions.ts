import type { Action } from "../../../lib/contract/resources.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function listActions(options: ServiceOptions & { limit: number }): Promise<void> {
  const found: Action[] = [];
  await withService(options, {}, async ({ client }) => {
    let cursor: string | undefined;
    do {
      const page = await client.call("listActions", { cursor });
      found.push(...page.actions);
      cursor = page.cursor;
    } while (cursor && found.length < options.limit);
  });
  const actions = found.slice(0, options.limit);
  const rows = actions.map(({ at, by, action, outcome, request }) => [
    at,
    by.replace(/^arn:.*:assumed-role\//, ""),
    action,
    outcome,
    JSON.stringify(request),
  ]);
  print(options, { actions }, () =>
    rows.length > 0 ? table(["When", "Who", "Action", "Outcome", "Request"], rows) : ["No operator has acted yet."],
  );
}
