import { readFile } from "node:fs/promises";
import { Refusal } from "../../../lib/core/refusal.ts";
import { FUNCTIONS, type FunctionName } from "../../../lib/service/runtime/deployment.ts";
import { startSampleStack } from "../../../local-stack/sample-stack.ts";
import { startLocalStack } from "../../../local-stack/stack.ts";

/** Prints the function's result on standard output, and its log on standard error. */
export async function invoke(given: string, path: string, { state }: { state?: string }): Promise<void> {
  if (!Object.hasOwn(FUNCTIONS, given)) {
    throw new Refusal("bad-usage", `There is no function "${given}". There are ${Object.keys(FUNCTIONS).join(", ")}.`);
  }
  const name = given as FunctionName;
  const event = await readEvent(path);
  let invoking = false;
  const onLog = (line: string): void => void (invoking && console.error(line));
  const stack = await (state === undefined ? startSampleStack(name, onLog) : startLocalStack({ state, onLog }));
  try {
    invoking = true;
    const result = await stack.invoke(name, event).catch((cause: Error) => {
      if (cause.name !== "BadEvent") throw new Error(`${name} threw ${cause.name}: ${cause.message}`, { cause });
      throw new Refusal("bad-event", `${path} is no event for ${name}; events/${name}.json is one.\n${cause.message}`, {
        cause,
      });
    });
    invoking = false;
    console.log(JSON.stringify(result, null, 2));
    if (state !== undefined) await stack.idle();
  } finally {
    await stack.close();
  }
}

async function readEvent(path: string): Promise<unknown> {
  try {
    return JSON.parse((await readFile(path, "utf8")).replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new Refusal("bad-event", `Cannot read an event from ${path}: ${(cause as Error).message}`, { cause });
  }
}
