import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";

const BIN = resolve("bin/winnow.js");

export function start(args, { cwd = undefined, env = {} } = {}) {
  return spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, WINNOW_ENDPOINT: "", ...env } });
}

/** Runs the built command to its end. `json` is its standard output, parsed. */
export async function winnow(args, options = {}) {
  const child = start(args, options);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, stdout, stderr, json: args.includes("--json") && stdout ? JSON.parse(stdout) : undefined };
}

/** Starts `winnow serve`, to be stopped when the test file ends. `events` gathers the batches that it reports. */
export async function serve(state) {
  const child = start(["serve", "--state", state, "--port", "0", "--json"]);
  const exited = once(child, "exit");
  const stop = () => child.kill("SIGTERM") && exited;
  afterAll(stop);
  const lines = createInterface({ input: child.stdout });
  const [first] = await Promise.race([
    once(lines, "line"),
    text(child.stderr).then((why) => Promise.reject(new Error(why))),
  ]);
  const events = [];
  lines.on("line", (line) => events.push(JSON.parse(line)));
  return { endpoint: JSON.parse(first).endpoint, events, stop };
}

/** A folder that goes when the test file ends. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), "winnow-test-"));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return {
    path: (...names) => join(root, ...names),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
      return join(root, name);
    },
  };
}
