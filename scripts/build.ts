// Builds dist/: the command, its worker threads and the package's API.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { BUNDLE_OPTIONS } from "../cdk/bundle-options.ts";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");

const ENTRIES = {
  cli: "cli/main.ts",
  "check-worker": "cli/check-worker.ts",
  index: "lib/index.ts",
};

rmSync(dist, { recursive: true, force: true });
await build({
  ...BUNDLE_OPTIONS,
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(join(root, path)))),
  outdir: dist,
  target: "node20",
  // Each lazy import becomes a chunk of its own, so a command loads only what it uses.
  splitting: true,
  // LevelDB is a native addon.
  external: ["classic-level"],
});
