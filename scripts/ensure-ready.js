// Installs and builds what is missing or old. npm runs it after an install and before `npm start` and `npm test`,
// under whatever Node the machine has.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findBundledNode } from "../bin/bundled-node.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = ["cdk", "cli", "console", "local-stack", "functions", "lib", "patches", "scripts"];
// The tools ask for a newer Node, and get the one that is installed with them, so npm's warnings about it are turned off.
// npm passes its own options on to scripts, and those of `npm install --global GIT_URL` would leave this clone bare.
const INSTALL =
  "ci --include=dev --include=optional --global=false --location=project --dry-run=false --no-audit --no-fund --loglevel=error";

const timeOf = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(node, args) {
  const env = { ...process.env, WINNOW_PREPARING: "1" };
  const { status } = spawnSync(node, args, { cwd: root, env, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

function newestSource() {
  const times = SOURCES.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => timeOf(folder, name)),
  );
  return Math.max(...times, timeOf("package.json"), timeOf("package-lock.json"));
}

// npm writes this file when an install has ended, so one that was cut short is done again.
const isInstalled = timeOf("node_modules/.package-lock.json") && timeOf("node_modules/esbuild");
// npm names its own entry file, which spares us the shell that Windows would need to find it.
if (!isInstalled && !process.env.WINNOW_PREPARING)
  run(process.execPath, [process.env.npm_execpath, ...INSTALL.split(" ")]);
const isStale = timeOf("dist/blueprint.json") < Math.max(newestSource(), timeOf("node_modules/.package-lock.json"));
// The patches change node_modules itself, so the tests and the build run the same code.
if (isStale) run(process.execPath, ["node_modules/patch-package/index.js", "--error-on-fail"]);
if (isStale) run(findBundledNode() ?? process.execPath, ["scripts/build.ts"]);
