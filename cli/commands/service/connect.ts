import { WinnowClient } from "../../../lib/client/client.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { onInterrupt } from "../../interrupt.ts";
import { startProgress } from "../../progress.ts";
import type { ServiceOptions } from "./service-command.ts";

export interface Connection {
  readonly client: WinnowClient;
  /** Says on the terminal what is being waited for. */
  show(text: string): void;
}

export interface ConnectionNeeds {
  /** The command waits on lanes, so what a killed process left unfinished in the state folder must move again first. */
  readonly recover?: boolean;
  /** The command may make a state folder. Any other command refuses a folder that holds no state. */
  readonly creates?: boolean;
}

/** Does the work against the service that the options name. A local stack lives for as long as the work does. */
export async function withService<T>(
  options: ServiceOptions,
  needs: ConnectionNeeds,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const { state, as: actAs } = options;
  if (state !== undefined && options.endpoint !== undefined) {
    throw new Refusal("bad-usage", "Give --state or --endpoint, not both.");
  }
  const endpoint = state === undefined ? (options.endpoint ?? process.env.WINNOW_ENDPOINT) : undefined;
  if (!state && !endpoint) {
    throw new Refusal(
      "bad-usage",
      "Give --state DIR to run a local stack, or --endpoint URL to use one that is running.",
    );
  }

  const stopListening = onInterrupt();
  const progress = startProgress();
  const show = (text: string): void => progress.show(text);
  try {
    if (endpoint) return await work({ client: new WinnowClient({ endpoint, actAs }), show });
    let client: WinnowClient | undefined;
    const stack = await (await import("../../../local-stack/stack.ts")).startLocalStack({
      state,
      preload: needs.creates ? ["sweep", "api", "intake", "split"] : ["api"],
      mustExist: !needs.creates,
      onExecutionEnd: () => client?.askAgain(),
    });
    try {
      if (needs.recover) await stack.recover();
      client = new WinnowClient({ endpoint: stack.endpoint, actAs });
      return await work({ client, show });
    } finally {
      // The work may have set other batches going, as abandoning one does.
      const notice = setTimeout(show, 500, "Letting other batches finish");
      await stack.idle();
      clearTimeout(notice);
      await stack.close();
    }
  } finally {
    progress.stop();
    stopListening();
  }
}
