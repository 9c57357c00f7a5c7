import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { App, CfnOutput, Stack, Validations } from "aws-cdk-lib";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import { AccountRootPrincipal, Role } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { Code } from "aws-cdk-lib/aws-lambda";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { AwsSolutionsChecks } from "cdk-nag";
import { afterAll, describe, expect, it, vi } from "vitest";
import { Winnow } from "../../cdk/index.ts";
import { synthesiseTemplate } from "../../cdk/template.ts";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { resourcesOf, statementsOf } from "./template-queries.ts";

process.env.CDK_VALIDATION = "false";
const out = mkdtempSync(join(tmpdir(), "winnow-construct-"));
afterAll(() => rmSync(out, { recursive: true }));
const code = () => Code.fromInline("// Not bundled.");
const GOVCLOUD = { account: "333333333333", region: "us-gov-west-1" };
const RECOMMENDED_FLAGS = JSON.parse(readFileSync("node_modules/aws-cdk-lib/recommended-feature-flags.json", "utf8"));

function newStack(env = undefined, context = {}) {
  return new Stack(new App({ outdir: mkdtempSync(join(out, "app-")), context, stackTraces: false }), "Theirs", { env });
}

function synthesise(stack) {
  const { template, templateFullPath: path } = stack.node.root.synth().getStackArtifact(stack.artifactId);
  const all = (type) => resourcesOf(template, type);
  const ownFunctions = all("AWS::Lambda::Function").filter(({ Metadata }) => Metadata?.["winnow:function"]);
  return { template, path, all, ownFunctions };
}

function expectValid(path) {
  const engine = new CompositeEngine();
  const { diagnostics } = engine.validateTemplate(new TemplateFile(path));
  engine.free();
  const errors = diagnostics.filter(({ severity }) => /^(error|fatal)/i.test(severity));
  expect(errors.map(({ ruleId, message }) => `${ruleId}: ${message}`)).toEqual([]);
}

describe("the construct in an app with no feature flags", () => {
  const stack = newStack();
  new Bucket(stack, "Data");
  const sender = new Role(stack, "Sender", { assumedBy: new AccountRootPrincipal() });
  const winnow = new Winnow(stack, "Intake", { code, aips: { XX: [sender.roleArn] } });
  new CfnOutput(stack, "Endpoint", { value: winnow.endpoint });
  winnow.buckets.data.grantRead(sender, "exports/*");
  const { template, all } = synthesise(stack);

  it("keeps its logical IDs apart from the app's own", () => {
    const stored = [...all("AWS::S3::Bucket"), ...all("AWS::DynamoDB::Table")].map(({ id }) => id);
    expect(stored.filter((id) => !id.startsWith("Data")).sort()).toEqual(
      ["AccessLogs", "Data", "Ledger", "Uploads", "Work"].map((id) => `Intake${id}`),
    );
    expect(template.Outputs.Endpoint.Value["Fn::GetAtt"][1]).toBe("ApiEndpoint");
  });

  it("has the defaults of cdk.json, and takes its name from the stack", () => {
    const schedules = (from) =>
      resourcesOf(from, "AWS::Scheduler::Schedule").map(({ Properties }) => Properties.ScheduleExpression);
    expect(schedules(template)).toEqual(schedules(synthesiseTemplate()));
    const machines = all("AWS::StepFunctions::StateMachine").map(({ Properties }) => Properties);
    expect(machines.map(({ StateMachineName }) => StateMachineName)).toEqual(["Theirs-batch", "Theirs-task"]);
    expect(machines[0].DefinitionString).toContain('"MaxConcurrency":20');
  });

  it("exposes its resources", () => {
    expect(Object.keys(winnow.functions)).toEqual(Object.keys(FUNCTIONS));
    expect([Object.keys(winnow.aipRoles), Object.keys(winnow.aipTopics)]).toEqual([["XX"], ["XX"]]);
    const senderId = stack.getLogicalId(sender.node.defaultChild);
    expect(statementsOf(template, senderId).map(({ resource }) => resource)).toContain("winnow-intakedata/exports/*");
  });

  it("delivers access logs by policy, since new buckets refuse access control lists", () => {
    for (const { Properties } of all("AWS::S3::Bucket")) expect(Properties?.AccessControl).toBeUndefined();
  });
});

describe("the construct in GovCloud, with every setting and CDK's recommended flags", () => {
  const stack = newStack(GOVCLOUD, RECOMMENDED_FLAGS);
  const certificateArn = "arn:aws-us-gov:acm:us-gov-west-1:333333333333:certificate/0a1b";
  new Winnow(stack, "Winnow", {
    code,
    aips: { XX: ["arn:aws-us-gov:iam::111111111111:root"] },
    encryptionKey: new Key(stack, "Key", { enableKeyRotation: true }),
    warmThroughput: { writeUnitsPerSecond: 40_000 },
    domain: { name: "pass.example.com", certificate: Certificate.fromCertificateArn(stack, "Tls", certificateArn) },
    fips: true,
    exportMegabytes: 6000,
  });
  Validations.of(stack.node.root).addPlugins(new AwsSolutionsChecks(stack.node.root));
  const { template, path, all, ownFunctions } = synthesise(stack);

  it("is a valid template that names no other partition, and nothing that GovCloud lacks", () => {
    expectValid(path);
    expect(JSON.stringify(template)).not.toMatch(/arn:aws:|RecursiveLoop|AWS::CloudFront/);
  });

  it.each([
    ["AWS::DynamoDB::Table", (p) => p.SSESpecification.KMSMasterKeyId],
    ["AWS::SQS::Queue", (p) => p.KmsMasterKeyId],
    ["AWS::SNS::Topic", (p) => p.KmsMasterKeyId],
    ["AWS::Logs::LogGroup", (p) => p.KmsKeyId],
    ["AWS::Events::EventBus", (p) => p.KmsKeyIdentifier],
    ["AWS::Lambda::Function", (p) => p.KmsKeyArn],
    ["AWS::StepFunctions::StateMachine", (p) => p.EncryptionConfiguration.KmsKeyId],
  ])("puts each %s under the key", (type, keyOf) => {
    expect(new Set(all(type).map(({ Properties }) => keyOf(Properties)))).toEqual(new Set(["winnow-key"]));
  });

  it("puts every bucket under the key, but that of the access logs", () => {
    const keyOf = ({ BucketEncryption }) =>
      BucketEncryption.ServerSideEncryptionConfiguration[0].ServerSideEncryptionByDefault.KMSMasterKeyID;
    const others = all("AWS::S3::Bucket").filter(({ Properties }) => keyOf(Properties) !== "winnow-key");
    expect(others.map(({ id }) => id)).toEqual(["WinnowAccessLogs"]);
  });

  it("lets each function, and each service that stores data for it, use the key", () => {
    for (const { id } of ownFunctions) {
      const grants = statementsOf(template, template.Resources[id].Properties.Role["Fn::GetAtt"][0]);
      const onKey = grants.filter(({ resource }) => resource === "winnow-key").map(({ action }) => action);
      expect(onKey, id).toEqual(expect.arrayContaining(["kms:Decrypt", "kms:GenerateDataKey*"]));
    }
    const [key, ...others] = all("AWS::KMS::Key");
    expect(others).toEqual([]);
    expect(key.Properties.KeyPolicy.Statement.flatMap(({ Principal }) => Principal.Service ?? [])).toEqual(
      expect.arrayContaining(
        ["logs.us-gov-west-1", "delivery.logs", "s3", "events", "cloudwatch"].map((name) => `${name}.amazonaws.com`),
      ),
    );
  });

  it("gives more memory to the SRF export alone", () => {
    const larger = ownFunctions.filter(({ Properties }) => Properties.MemorySize === 6000);
    expect(larger.map(({ Metadata }) => Metadata["winnow:function"])).toEqual(["export-srf"]);
  });

  it("warms the table, serves the domain, and sends the functions to FIPS endpoints", () => {
    expect(all("AWS::DynamoDB::Table")[0].Properties.WarmThroughput).toEqual({ WriteUnitsPerSecond: 40_000 });
    expect(all("AWS::ApiGatewayV2::DomainName")[0].Properties).toMatchObject({
      DomainName: "pass.example.com",
      DomainNameConfigurations: [{ CertificateArn: certificateArn, EndpointType: "REGIONAL" }],
    });
    expect(all("AWS::ApiGatewayV2::ApiMapping")).toHaveLength(1);
    expect(Object.values(template.Outputs)).toContainEqual({ Value: "https://pass.example.com" });
    for (const { Properties } of ownFunctions)
      expect(Properties.Environment.Variables.AWS_USE_FIPS_ENDPOINT).toBe("true");
  });
});

describe("the construct over an existing table and buckets", () => {
  const stack = newStack();
  const existing = { table: "restored", uploads: "old-uploads", data: "old-data" };
  const winnow = new Winnow(stack, "Winnow", { code, existing, uploadUrlSeconds: 7200 });
  Validations.of(stack.node.root).addPlugins(new AwsSolutionsChecks(stack.node.root));
  const { template, path, all, ownFunctions } = synthesise(stack);

  it("makes only what it was not given", () => {
    expectValid(path);
    expect(all("AWS::DynamoDB::Table")).toEqual([]);
    expect(all("AWS::S3::Bucket").map(({ id }) => id)).toEqual(["WinnowAccessLogs", "WinnowWork"]);
  });

  it("warns of an upload URL that would outlast its signer", () => {
    expect(winnow.node.metadata).toContainEqual(
      expect.objectContaining({ type: "aws:cdk:warning", data: expect.stringContaining("3,600 seconds at most") }),
    );
  });

  it("gives the functions their names, and grants on them", () => {
    const intake = ownFunctions.find(({ Metadata }) => Metadata["winnow:function"] === "intake");
    expect(intake.Properties.Environment.Variables).toMatchObject({
      WINNOW_TABLE: "restored",
      WINNOW_UPLOADS_BUCKET: "old-uploads",
      WINNOW_DATA_BUCKET: "old-data",
    });
    const grants = statementsOf(template, template.Resources[intake.id].Properties.Role["Fn::GetAtt"][0]);
    expect(grants.map(({ resource }) => resource)).toEqual(
      expect.arrayContaining([expect.stringMatching(/:table\/restored$/), "arn:aws:s3:::old-uploads/uploads/*"]),
    );
  });

  it("hears of uploads to the existing bucket, and still lets nobody delete one", () => {
    const call = JSON.parse(all("Custom::AWS")[0].Properties.Create);
    expect(call.parameters).toMatchObject({
      Bucket: "old-uploads",
      NotificationConfiguration: { QueueConfigurations: [{ QueueArn: "winnow-winnowintakequeue" }] },
    });
    const policy = all("AWS::S3::BucketPolicy").find(({ Properties }) => Properties.Bucket === "old-uploads");
    expect(policy.Properties.PolicyDocument.Statement).toMatchObject([
      { Effect: "Deny", Condition: { Bool: { "aws:SecureTransport": "false" } } },
      { Effect: "Deny", Action: ["s3:DeleteObject", "s3:DeleteObjectVersion"] },
    ]);
  });
});

describe("the construct refuses", () => {
  const commercial = "arn:aws:iam::111111111111:root";
  it.each([
    ["a principal of another partition", GOVCLOUD, { aips: { XX: [commercial] } }, "not in the partition aws-us-gov"],
    ["mixed partitions", undefined, { operators: [commercial, "arn:aws-us-gov:iam::111111111111:root"] }, "partition"],
    ["FIPS where there is none", { region: "eu-west-1" }, { fips: true }, "eu-west-1 has no FIPS endpoints"],
    ["a name too long for a role", undefined, { name: "W".repeat(31) }, "must be up to 30"],
    ["a misspelt prop", undefined, { operator: [] }, '"operator"'],
    ["less than a new table has", undefined, { warmThroughput: { writeUnitsPerSecond: 10 } }, "4000"],
    [
      "warming a table that it does not own",
      undefined,
      { warmThroughput: { writeUnitsPerSecond: 9000 }, existing: { table: "restored" } },
      "update-table",
    ],
  ])("%s", (_, env, props, message) => {
    expect(() => new Winnow(newStack(env), "Winnow", { code, ...props })).toThrow(message);
  });

  it("a principal outside the region that the CDK command names", () => {
    vi.stubEnv("CDK_DEFAULT_REGION", "us-gov-east-1");
    expect(() => synthesiseTemplate({ operators: [commercial] })).toThrow("as us-gov-east-1 is");
    vi.unstubAllEnvs();
  });

  it("a second of the same name in one stack", () => {
    const stack = newStack();
    new Winnow(stack, "Live", { code });
    expect(() => new Winnow(stack, "Test", { code })).toThrow("two Winnow constructs named Theirs");
  });
});
