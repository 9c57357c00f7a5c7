import { VARIABLES } from "../runtime/deployment.ts";
import { runtime } from "../runtime/runtime.ts";

/** The client secret or private key, if the provider needs one. */
export async function loginSecret(): Promise<string | undefined> {
  return runtime().environment[VARIABLES.loginSecret] || undefined;
}
