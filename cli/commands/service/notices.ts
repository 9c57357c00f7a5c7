import type { WinnowClient } from "../../../lib/client/client.ts";
import { printNotices } from "../../text.ts";

/** Prints the service's warning if its table is behind, and returns the field that says so in the JSON. */
export async function warnIfBehind(client: WinnowClient): Promise<{ notices?: readonly string[] }> {
  const { notices } = await client.call("listNotices", {});
  printNotices(notices);
  return notices.length > 0 ? { notices } : {};
}
