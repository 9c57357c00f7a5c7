import type { Action } from "../../contract/resources.ts";
import type { Paging, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { table } from "../aws/table.ts";
import { newId, now } from "../runtime/runtime.ts";
import { log } from "../runtime/telemetry.ts";

const ACTIONS = "actions";
const PAGE = 100;

interface StoredAction extends Action {
  readonly place: string;
}

/** Records an operator's action before it is taken, so that none is taken unrecorded, and then how it ended. */
export async function recorded<T>(by: string, action: string, request: unknown, act: () => Promise<T>): Promise<T> {
  const at = now().toISOString();
  const key = { pk: ACTIONS, sk: `${at}/${newId()}` };
  const record: StoredAction = { place: key.sk, at, by, action, request, outcome: "requested" };
  await table().create(key, record);
  const end = async (outcome: Action["outcome"]): Promise<void> => {
    log.info("An operator acted.", { by, action, outcome });
    // The caller must learn what became of the action, even if this cannot be noted.
    await table()
      .change(key, () => ({ ...record, outcome }))
      .catch((error: Error) => log.error("An action's outcome was not recorded.", { error }));
  };
  try {
    const result = await act();
    await end("done");
    return result;
  } catch (error) {
    await end(error instanceof Refusal ? "refused" : "failed");
    throw error;
  }
}

export async function listActions({ limit = PAGE, cursor }: Paging): Promise<ResponseOf<"listActions">> {
  const found = await table().list<StoredAction>(ACTIONS, { to: cursor, backwards: true }, limit + 1);
  const actions = found.slice(0, limit).map(({ place: _, ...action }) => action);
  return { actions, cursor: found.at(limit)?.place };
}
