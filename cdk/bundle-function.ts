import { join } from "node:path";
import { buildSync } from "esbuild";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";

/**
 * Bundles one function into a folder under `parent`, and returns that folder. The AWS SDK is bundled too, so that
 * what runs is the version that was tested, not the runtime's own.
 */
export function bundleFunction(name: FunctionName, parent: string): string {
  const folder = join(parent, name);
  buildSync({
    ...BUNDLE_OPTIONS,
    absWorkingDir: join(import.meta.dirname, ".."),
    entryPoints: [`functions/${name}.ts`],
    outfile: join(folder, "index.mjs"),
    target: "node24",
  });
  return folder;
}
