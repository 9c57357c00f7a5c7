import { readSettings } from "../lib/core/settings.ts";
import { type FunctionName, VARIABLES } from "../lib/service/runtime/deployment.ts";
import type { SdkCall } from "./function-messages.ts";
import { FunctionPool } from "./function-pool.ts";
import { type LogFile, openLogFile } from "./log-file.ts";
import type { LocalStack, WiringOptions } from "./wiring.ts";

export interface StackOptions extends WiringOptions {
  /** The data is kept in this folder. Without one, it is discarded when the stack closes. */
  readonly state?: string | undefined;
  /** If this is true, a folder that holds no state is refused, rather than given an empty ledger. */
  readonly mustExist?: boolean;
  /** This is called with each line of the functions' logs, which also go to logs/ in the state folder. */
  readonly onLog?: (line: string) => void;
  /** These functions will be needed, so they are loaded while the servers start. */
  readonly preload?: readonly FunctionName[] | undefined;
  readonly onCall?: (call: SdkCall) => void;
}

/** Starts the whole service on this machine: the real handlers, under the state machines that CDK defines. */
export async function startLocalStack(options: StackOptions = {}): Promise<LocalStack> {
  // A wrong setting is the user's to mend now, not a fault in each function later.
  readSettings(process.env);
  const login = process.env[VARIABLES.login];
  if (login) (await import("../lib/service/login/settings.ts")).parseLoginSettings(login);
  let file: LogFile | undefined;
  const log = (line: string): void => {
    file?.write(line);
    options.onLog?.(line);
  };
  // The pool starts first, so that its thread loads the SDK while this one loads the servers.
  const pool = new FunctionPool({ log, onCall: options.onCall, preload: options.preload });
  const closers: (() => unknown)[] = [() => pool.close()];
  const close = async (): Promise<void> => {
    for (const step of closers.splice(0).reverse()) await step();
  };

  try {
    const [{ holdStateFolder }, { wire }] = await Promise.all([import("./state-folder.ts"), import("./wiring.ts")]);
    const folder = options.state === undefined ? undefined : await holdStateFolder(options.state, options.mustExist);
    if (folder) {
      closers.push(folder.release);
      file = openLogFile(folder.path);
      closers.push(file.close);
    }
    return { ...(await wire(pool, folder, options, (closer) => closers.push(closer))), close };
  } catch (error) {
    await close();
    throw error;
  }
}
