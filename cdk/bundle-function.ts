import { join, resolve } from "node:path";
import { build } from "esbuild";
import { FUNCTIONS } from "../lib/service/runtime/deployment.ts";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";

/**
 * Bundles each function as NAME/index.mjs in the folder. The AWS SDK is bundled too, so that what runs is the version
 * that was tested, not the runtime's own.
 */
export async function bundleFunctions(folder: string): Promise<void> {
  await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: join(import.meta.dirname, ".."),
    entryPoints: Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [`${name}/index`, `functions/${name}.ts`])),
    outdir: resolve(folder),
    outExtension: { ".js": ".mjs" },
    target: "node24",
  });
}
