import { join } from "node:path";

/** This is true when the code runs from its source, as in tests, and false when it runs from dist/. */
export const FROM_SOURCE = import.meta.url.endsWith(".ts");

export function packagePath(path: string): string {
  return join(import.meta.dirname, "..", path);
}
