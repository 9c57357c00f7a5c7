import { join } from "node:path";

/** Whether this code runs from its source, as in tests, or from dist/. */
export const FROM_SOURCE = import.meta.url.endsWith(".ts");

export function packagePath(path: string): string {
  return join(import.meta.dirname, "..", path);
}
