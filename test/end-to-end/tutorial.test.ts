import { execFile } from "node:child_process";
import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { scratchFolder } from "./command.ts";

const scratch = scratchFolder();
const END_OF_STEP = "--- end of step ---";

/** Each `sh` block is a step. A `text` block holds lines that the step before it prints, and "…" stands for others. */
function stepsOf(page) {
  const steps = [];
  for (const [, language, body] of page.matchAll(/^```(\w*)\n(.*?)^```$/gms)) {
    if (language === "sh") steps.push({ commands: body.trim().split("\n"), shown: [] });
    else steps.at(-1).shown.push(...linesOf(body).filter((line) => line !== "…"));
  }
  return steps;
}

function linesOf(text) {
  return text
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);
}

/** Runs the steps in one shell, as a reader would. Status 1 only means that Winnow found something to report. */
async function outputsOf(steps) {
  const command = `#!/bin/sh\nexec "${process.execPath}" "${resolve("bin/winnow.js")}" "$@"\n`;
  chmodSync(scratch.write("bin/winnow", command), 0o755);
  symlinkSync(resolve("events"), scratch.path("events"));
  const checked = (line) => `${line}\n[ $? -le ${line.startsWith("winnow ") ? 1 : 0} ] || exit 9`;
  const script = steps.flatMap(({ commands }) => [...commands.map(checked), `echo "${END_OF_STEP}"`]);
  const { stdout } = await promisify(execFile)("sh", ["-c", script.join("\n")], {
    cwd: scratch.path(),
    env: { ...process.env, WINNOW_ENDPOINT: "", PATH: scratch.path("bin") + delimiter + process.env.PATH },
  });
  return stdout.split(END_OF_STEP).map(linesOf);
}

test("the tutorial's commands run, and print what it shows", { timeout: 300_000 }, async () => {
  const [install, ...steps] = stepsOf(readFileSync("docs/tutorial.md", "utf8"));
  expect(install.commands).toEqual(["npm ci", 'alias winnow="node $PWD/bin/winnow.js"']);
  expect(steps.at(-1).shown).not.toEqual([]);

  const outputs = await outputsOf(steps);
  for (const [index, { commands, shown }] of steps.entries())
    expect(outputs[index], commands.join("\n")).toEqual(expect.arrayContaining(shown));
});
