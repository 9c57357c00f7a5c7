// Runs before `npm start` and `npm test`, under whatever Node the machine has: installs and builds what is missing or old.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findBundledNode } from "../bin/bundled-node.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = ["cdk", "cli", "functions", "lib", "scripts"];

const timeOf = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(node, ...args) {
  const { status } = spawnSync(node, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

function newestSource() {
  const times = SOURCES.filter((folder) => timeOf(folder)).flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => timeOf(folder, name)),
  );
  return Math.max(...times);
}

// npm writes this file when an install has ended, so one that was cut short is done again.
if (!timeOf("node_modules/.package-lock.json") || !timeOf("node_modules/vitest")) {
  // npm names its own entry file, which spares us the shell that Windows would need to find it.
  run(
    process.execPath,
    process.env.npm_execpath,
    "ci",
    "--include=dev",
    "--include=optional",
    "--no-audit",
    "--no-fund",
  );
}
if (timeOf("dist/blueprint.json") < newestSource()) run(findBundledNode() ?? process.execPath, "scripts/build.ts");
