import { call } from "./call.ts";
import { Problem } from "./problem.ts";

export async function layoutsInForce(): Promise<File[]> {
  return [];
}

export async function referenceInForce(): Promise<File[]> {
  if ((await call("getReference", {})).snapshot === null) return [];
  throw new Problem("not-found", "The service offers no copy of them.");
}
