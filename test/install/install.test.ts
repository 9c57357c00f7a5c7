// These install from the package registry, so they are a further step of .ci/run. They test what is committed.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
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

  it("gives the construct to another CDK app, which alone installs CDK", () => {
    const tarball = sh(".", "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", path());
    const project = installInto("agency", path(tarball.trim().split("\n").at(-1)));
    expect(existsSync(path("agency/node_modules/aws-cdk-lib"))).toBe(false);
    const versionOf = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8")).version;
    const peers = ["aws-cdk-lib", "constructs"].map((name) => `${name}@${versionOf(name)}`);
    sh(project, "npm", "install", "--no-audit", "--no-fund", ...peers);
    const app = `const app = new App({ outdir: "cdk.out" });
      const winnow = new Winnow(new Stack(app, "Agency"), "Intake", { aips: { XX: ["arn:aws:iam::111111111111:root"] } });
      console.log(winnow.table.node.id, winnow.aipRoles.XX?.node.id);
      app.synth();`;
    // `cdk init` makes a CommonJS app, so both kinds of module are tried.
    write(
      "agency/app.cjs",
      `const { App, Stack } = require("aws-cdk-lib"), { Winnow } = require("winnow-pass/cdk");${app}`,
    );
    write("agency/app.ts", `import { App, Stack } from "aws-cdk-lib"; import { Winnow } from "winnow-pass/cdk";${app}`);
    for (const file of ["app.cjs", "app.ts"]) expect(sh(project, process.execPath, file)).toBe("Ledger aip-XX\n");
    const types = ["--types", "node", "--typeRoots", resolve("node_modules/@types")];
    const tsc = [resolve("node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", ...types];
    expect(sh(project, process.execPath, ...tsc, "app.ts")).toBe("");

    const { Resources } = JSON.parse(readFileSync(path("agency/cdk.out/Agency.template.json"), "utf8"));
    const bundles = Object.values(Resources)
      .filter(({ Type }) => Type === "AWS::Lambda::Function")
      .map(({ Properties }) => `./cdk.out/asset.${Properties.Code.S3Key.replace(".zip", "")}/index.mjs`);
    const load = "for (const path of process.argv.slice(1)) console.log(typeof (await import(path)).handler)";
    expect(sh(project, process.execPath, "--input-type=module", "-e", load, ...bundles)).toBe(
      "function\n".repeat(Object.keys(FUNCTIONS).length),
    );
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
