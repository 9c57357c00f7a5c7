// Builds dist/: the command, its worker threads, the package's API, the construct and the local stack's blueprint.
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build, type Metafile } from "esbuild";
import { bundleFunctions } from "../cdk/bundle-function.ts";
import { BUNDLE_OPTIONS } from "../cdk/bundle-options.ts";
import { buildConsole } from "./build-console.ts";
import { dropUnusedImports } from "./bundle-plugins.ts";
import { licenceNotices } from "./licence-notices.ts";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");

const ENTRIES = {
  cli: "cli/main.ts",
  "check-worker": "cli/check-worker.ts",
  "function-worker": "local-stack/function-worker.ts",
  index: "lib/index.ts",
  client: "lib/client/index.ts",
};

async function bundle(): Promise<Metafile> {
  const { metafile } = await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: root,
    entryPoints: ENTRIES,
    outdir: dist,
    target: "node20",
    // Each lazy import becomes a chunk of its own, so a command loads only what it uses.
    splitting: true,
    // LevelDB is a native addon.
    external: ["classic-level"],
    plugins: [dropUnusedImports],
    metafile: true,
  });
  return metafile;
}

/** `winnow check` and its thread, each as one CommonJS file: there, Node's own modules too load only when first needed. */
async function bundleCheck(): Promise<void> {
  await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: root,
    entryPoints: { check: "cli/check-main.ts", "check-worker": "cli/check-worker.ts" },
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    target: "node20",
    banner: { js: '"use strict";const __fileUrl=require("node:url").pathToFileURL(__filename).href;' },
    define: { "import.meta.url": "__fileUrl" },
  });
}

/** `winnow-pass/cdk`, and the functions that it deploys. CDK itself must be the copy that the user's app has. */
async function bundleConstruct(): Promise<void> {
  await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: root,
    entryPoints: { cdk: "cdk/index.ts" },
    outdir: dist,
    target: "node20",
    external: ["aws-cdk-lib", "constructs"],
  });
  await bundleFunctions(join(dist, "functions"));
}

async function declareTypes(): Promise<void> {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  await promisify(execFile)(process.execPath, [tsc, "--project", join(root, "scripts/tsconfig.types.json")]);
}

async function blueprint(): Promise<string> {
  // The tests validate the template. Doing it here too would double the build's time.
  process.env.CDK_VALIDATION = "false";
  const { synthesiseTemplate } = await import("../cdk/template.ts");
  const { blueprintOf } = await import("./blueprint.ts");
  return JSON.stringify(blueprintOf(synthesiseTemplate()));
}

rmSync(dist, { recursive: true, force: true });
const [metafile, consoleMetafiles, , blueprintJson] = await Promise.all([
  bundle(),
  buildConsole(join(dist, "console")),
  declareTypes(),
  blueprint(),
  bundleCheck(),
  bundleConstruct(),
]);
writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), licenceNotices(root, [metafile, ...consoleMetafiles]));
// Written last: its date is that of the last whole build.
writeFileSync(join(dist, "blueprint.json"), blueprintJson);
