import { Refusal } from "../core/refusal.ts";
import type { Input } from "../input/input.ts";

/** Layout files are kept in the manifest, which every stage reads. */
export const MAX_LAYOUT_BYTES = 1024 * 1024;

export async function readLayoutFile(input: Input): Promise<unknown> {
  let text = "";
  for await (const piece of input.text()) text += piece;
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/\s+/g, " ");
    throw new Refusal("bad-layout", `The file is not valid JSON: ${reason}.`, { cause });
  }
}
