import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./bench.ts";

/** Inside the project, so that DuckDB's native addon is found. */
const BUILT = join(ROOT, "node_modules/.cache/winnow-bench");

/** Builds the programs that Winnow is measured against, and returns their folder. */
export async function buildContenders(): Promise<string> {
  // Bundled as Winnow is, so that none pays for loading TypeScript.
  const entryPoints = [join(ROOT, "bench/contenders/*.ts")];
  await build({
    entryPoints,
    outdir: BUILT,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["@duckdb/node-api"],
  });
  return BUILT;
}
