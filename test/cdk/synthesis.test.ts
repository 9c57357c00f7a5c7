import { execFile, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { startServers } from "../../local-stack/servers.ts";
import { blueprintOf } from "../../scripts/blueprint.ts";
import { CONFIG } from "./template-queries.ts";

const out = mkdtempSync(join(tmpdir(), "winnow-synth-"));
afterAll(() => rmSync(out, { recursive: true }));
// The template validator runs in its own test below.
const env = {
  ...process.env,
  CDK_OUTDIR: out,
  CDK_CONTEXT_JSON: JSON.stringify({ winnow: CONFIG }),
  CDK_VALIDATION: "false",
};
const synthesis = spawnSync(process.execPath, ["cdk/app.ts"], { encoding: "utf8", env });
const templatePath = join(out, "Winnow.template.json");

describe("the CDK app", () => {
  it("synthesises offline, and cdk-nag has nothing to say", () => {
    expect({ status: synthesis.status, stderr: synthesis.stderr }).toEqual({ status: 0, stderr: "" });
  });

  it("gives a template that the CloudFormation validator accepts", () => {
    const engine = new CompositeEngine();
    const { diagnostics } = engine.validateTemplate(new TemplateFile(templatePath));
    engine.free();
    // W3005 is a `DependsOn` that a reference already implies, which CDK writes for every role.
    const problems = diagnostics.filter(
      ({ severity, ruleId }) => !/^(info|debug)/i.test(severity) && ruleId !== "W3005",
    );
    expect(problems.map(({ ruleId, message }) => `${ruleId}: ${message}`)).toEqual([]);
  });

  it("gives each function a bundle that loads with no node_modules beside it", async () => {
    const script = "for (const path of process.argv.slice(1)) console.log(typeof (await import(path)).handler)";
    expect(await runNode(script, Object.values(bundles()))).toBe("function\n".repeat(Object.keys(FUNCTIONS).length));
  });

  it("gives an API bundle that works as Lambda runs it, from its variables alone", async () => {
    const blueprint = blueprintOf(readTemplate());
    const servers = await startServers();
    onTestFinished(servers.close);
    for (const bucket of blueprint.buckets) servers.s3.store.createBucket(bucket);
    await servers.dynamo.createTable(blueprint.tables[0]);
    const iam = { userArn: "arn:aws:sts::000000000000:assumed-role/Winnow-aip-XX/test" };
    const requestContext = { http: { method: "POST" }, authorizer: { iam } };
    const event = { routeKey: "POST /uploads", rawPath: "/uploads", body: '{"length":5}', requestContext };

    const script = `const { handler } = await import(process.argv[1]);
      console.log((await handler(JSON.parse(process.argv[2]), {})).body)`;
    const variables = { ...blueprint.functions.api.environment, ...servers.environment };
    const printed = await runNode(script, [bundles().api, JSON.stringify(event)], variables);
    const { url, headers } = JSON.parse(printed.trim().split("\n").at(-1));
    expect((await fetch(url, { method: "PUT", headers, body: "hello" })).status).toBe(200);
  });
});

function readTemplate() {
  return JSON.parse(readFileSync(templatePath, "utf8"));
}

/** Each function's file in the cloud assembly, by its name. */
function bundles() {
  const functions = Object.values(readTemplate().Resources).filter(({ Type }) => Type === "AWS::Lambda::Function");
  const pathOf = ({ Code }) => `./asset.${Code.S3Key.replace(".zip", "")}/index.mjs`;
  return Object.fromEntries(
    functions.map(({ Metadata, Properties }) => [Metadata["winnow:function"], pathOf(Properties)]),
  );
}

async function runNode(script, args, variables = {}) {
  const options = { cwd: out, env: variables };
  return (await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script, ...args], options)).stdout;
}
