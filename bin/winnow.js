#!/usr/bin/env node
// The service's libraries need a newer Node than the rest. On an older one, the commands that use them start again
// under the Node that is installed with this package; the others run as they are, which saves a second start.
import module from "node:module";

const SERVICE_NODE = 22;
const RUNS_ON_ANY_NODE = /^(check|rules|explain|layout|compare|generate|help|--help|-h|--version|-V)$/;
const FAULT = 3;

const [command = "help"] = process.argv.slice(2);
if (Number.parseInt(process.versions.node, 10) >= SERVICE_NODE || RUNS_ON_ANY_NODE.test(command)) await run();
else await restart();

async function run() {
  if (process.env.WINNOW_RESTARTED && process.send) endWithLauncher();
  module.enableCompileCache?.();
  try {
    if (command === "check") module.createRequire(import.meta.url)("../dist/check.cjs");
    else await import("../dist/cli.js");
  } catch (error) {
    if (!/^(ERR_)?MODULE_NOT_FOUND$/.test(error?.code) || !/(cli\.js|check\.cjs)'/.test(error.message)) throw error;
    fail('Winnow has not been built. Run "npm ci" in its folder.');
  }
}

/** No process can pass on a SIGKILL, but its end closes this channel. Running on would hold the state folder. */
function endWithLauncher() {
  const end = () => process.kill(process.pid, "SIGKILL");
  if (!process.connected) end();
  process.once("disconnect", end);
  process.channel?.unref();
}

async function restart() {
  const { spawn } = await import("node:child_process");
  const { findBundledNode } = await import("./bundled-node.js");
  const node = findBundledNode();
  if (!node) {
    return fail(
      `"winnow ${command}" needs Node ${SERVICE_NODE} or later, and this is ${process.versions.node}. ` +
        "Use a newer Node, or install Winnow again with its optional dependencies and their install scripts.",
    );
  }
  const child = spawn(node, process.argv.slice(1), {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...process.env, WINNOW_RESTARTED: "1" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => fail(`Could not start ${node}: ${error.message}`));
  child.on("exit", (status, signal) => {
    process.exitCode = status ?? FAULT;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

function fail(message) {
  console.error(message);
  process.exitCode = FAULT;
}
