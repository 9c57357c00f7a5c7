// `npm start`: sends the two sample batches through a new local stack.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { EXIT } from "../cli/exit.ts";

const root = join(import.meta.dirname, "..");
const demo = ".winnow/demo";
const state = `${demo}/state`;

function submit(purpose: string, batch: string, ...more: string[]): void {
  const args = ["submit", `events/samples/${batch}.txt`, "--state", state, ...more, "--out", `${demo}/${batch}`];
  console.log(`\n${purpose}\n$ winnow ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, ["bin/winnow.js", ...args], { cwd: root, stdio: "inherit" });
  // The samples hold errors on purpose, so findings are a success here.
  if (status !== EXIT.accepted && status !== EXIT.findings) process.exit(status ?? EXIT.fault);
}

rmSync(join(root, demo), { recursive: true, force: true });
submit("The first batch, against an empty ledger:", "batch-1", "--reference", "events/samples/reference");
submit("The second, judged against what the first left accepted:", "batch-2");
console.log(`\nThe ledger stays in ${state}. Try:\n$ node bin/winnow.js batches --state ${state}`);
