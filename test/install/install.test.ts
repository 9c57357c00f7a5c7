// These install from the package registry, so they are a further step of .ci/run. They test what is committed.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { prepayments } from "../end-to-end/batches.ts";
import { scratchFolder } from "../end-to-end/command.ts";

const { path, write } = scratchFolder();
// As a user's shell has it: without this checkout's own Node.
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|WINNOW_)/.test(name)),
  ),
  PATH: folders.join(delimiter),
};
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const batch = write("batch.txt", prepayments("QA", ["A"]));

function installInto(name, source) {
  const project = dirname(write(`${name}/package.json`, '{"type":"module"}'));
  sh(project, "npm", "install", "--no-audit", "--no-fund", source);
  return project;
}

function expectSubmitToWork(project) {
  const printed = sh(project, "node_modules/.bin/winnow", "submit", batch, "--state", "state", "--json");
  expect(JSON.parse(printed)).toMatchObject({ status: "accepted", batch: { number: 1 } });
}

describe("installing", { timeout: 900_000 }, () => {
  it("needs only npm start on a bare clone, every time", () => {
    sh(path(), "git", "clone", "--quiet", resolve("."), "clone");
    for (const _time of [1, 2]) expect(sh(path("clone"), "npm", "start")).toContain(".winnow/demo/batch-2");
    expect(sh(path("clone"), "git", "status", "--porcelain")).toBe("");
  });

  it("works from npm pack, with its sample events and its API", () => {
    const tarball = sh(path("clone"), "npm", "pack", "--silent").trim().split("\n").at(-1);
    const project = installInto("packed", path("clone", tarball));
    expectSubmitToWork(project);
    expect(
      sh(project, "node_modules/.bin/winnow", "invoke", "commit", "node_modules/winnow-pass/events/commit.json"),
    ).toContain('"committed": true');
    const script =
      'import "winnow-pass"; import { WinnowClient } from "winnow-pass/client"; console.log(WinnowClient.name)';
    expect(sh(project, "node", "--input-type=module", "-e", script)).toBe("WinnowClient\n");
  });

  it("lets go of the state folder when the launcher is killed", async () => {
    const options = { cwd: path("packed"), env };
    const launcher = spawn("node_modules/.bin/winnow", ["serve", "--state", "state", "--port", "0"], options);
    await once(launcher.stdout, "data");
    launcher.kill("SIGKILL");
    expect(spawnSync("node_modules/.bin/winnow", ["replay", "--all", "--state", "state"], options).status).toBe(0);
  });

  it("works from a git URL", () => {
    expectSubmitToWork(installInto("from-git", `git+${pathToFileURL(path("clone"))}`));
  });
});
