import { mkdtempSync } from "node:fs";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { App, Stack, Validations } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { Code } from "aws-cdk-lib/aws-lambda";
import { AwsSolutionsChecks } from "cdk-nag";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../cdk/config.ts";
import { Winnow } from "../../cdk/index.ts";
import { ROUTES } from "../../lib/contract/routes.ts";
import { parseLoginSettings } from "../../lib/service/login/settings.ts";
import { resourcesOf, statementsOf } from "../cdk/template-queries.ts";
import { scratchFolder } from "../end-to-end/command.ts";

process.env.CDK_VALIDATION = "false";
const { path, write } = scratchFolder();
write("layer/console/index.html", "the page");
/** What the queries make of a reference to the HTTP API's endpoint. */
const ORIGIN = "winnow-apihttp";

function synthesise(props, env = undefined) {
  const app = new App({ outdir: mkdtempSync(path("app-")), stackTraces: false });
  const stack = new Stack(app, "Winnow", { env });
  const code = () => Code.fromInline("// Not bundled.");
  new Winnow(stack, "Default", { code, consoleCode: Code.fromAsset(path("layer")), ...props });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  // This throws for a finding of cdk-nag, and for a cycle among the resources.
  const template = Template.fromStack(stack).toJSON();
  const all = (type) => resourcesOf(template, type);
  const api = all("AWS::Lambda::Function").find(({ Metadata }) => Metadata?.["winnow:function"] === "api");
  const artifact = app.synth().getStackArtifact(stack.artifactId);
  return { template, all, api, variables: api.Properties.Environment.Variables, artifact };
}

function unsignedRoutes({ all }) {
  const routes = all("AWS::ApiGatewayV2::Route").map(({ Properties }) => Properties);
  expect(routes.filter((route) => route.AuthorizationType === "AWS_IAM")).toHaveLength(Object.keys(ROUTES).length);
  return routes.filter((route) => route.AuthorizationType !== "AWS_IAM").map((route) => route.RouteKey);
}

it("has nothing of the console until it is turned on", () => {
  const stack = synthesise({});
  expect(unsignedRoutes(stack)).toEqual([]);
  expect(JSON.stringify(stack.template)).not.toMatch(/Cognito|CorsConfiguration|LayerVersion|WINNOW_(LOGIN|CONSOLE)/);
});

describe("the console with its own user pool", () => {
  const stack = synthesise({ console: true });
  const { all, variables, template } = stack;

  it("gives a template that the validator and cdk-nag accept", () => {
    const engine = new CompositeEngine();
    const { diagnostics } = engine.validateTemplate(new TemplateFile(stack.artifact.templateFullPath));
    engine.free();
    expect(diagnostics.filter(({ severity }) => /^(error|fatal)/i.test(severity))).toEqual([]);
  });

  it("leaves only the console's paths unsigned", () => {
    expect(unsignedRoutes(stack)).toEqual(["GET /console", "ANY /console/{proxy+}"]);
  });

  it("has no self sign-up, requires a second factor, and returns codes only to the console", () => {
    expect(all("AWS::Cognito::UserPool")[0].Properties).toMatchObject({
      AdminCreateUserConfig: { AllowAdminCreateUserOnly: true },
      MfaConfiguration: "ON",
      EnabledMfas: ["SOFTWARE_TOKEN_MFA"],
    });
    expect(all("AWS::Cognito::UserPoolClient")[0].Properties).toMatchObject({
      AllowedOAuthFlows: ["code"],
      AllowedOAuthScopes: ["openid", "email", "profile"],
      ExplicitAuthFlows: ["ALLOW_REFRESH_TOKEN_AUTH"],
      CallbackURLs: [`${ORIGIN}/console/callback`],
    });
  });

  it("tells the function of the pool, and the operator of the address", () => {
    expect(variables).toMatchObject({ WINNOW_CONSOLE_ORIGIN: ORIGIN, WINNOW_CONSOLE_FILES: "/opt/console" });
    expect(JSON.parse(variables.WINNOW_LOGIN)).toEqual({
      issuer: "winnow-consoleuserspool",
      clientId: "winnow-consoleuserspoolconsole",
      logoutUrl: expect.stringMatching(/\.auth\.us-east-1\.amazoncognito\.com\/logout\?client_id=.*&logout_uri=/),
      idleMinutes: 30,
      sessionHours: 12,
    });
    expect(Object.keys(template.Outputs)).toEqual(expect.arrayContaining(["ConsoleUrl", "UserPoolId"]));
  });

  it("lets only its own page put uploads and get results", () => {
    const rules = all("AWS::S3::Bucket").map(({ id, Properties }) => [id, Properties.CorsConfiguration?.CorsRules]);
    const rule = (...methods) => [
      { AllowedOrigins: [ORIGIN], AllowedMethods: methods, AllowedHeaders: expect.arrayContaining(["if-none-match"]) },
    ];
    expect(Object.fromEntries(rules)).toMatchObject({
      AccessLogs: undefined,
      Uploads: rule("PUT"),
      Work: rule("GET", "PUT"),
      Data: rule("GET"),
    });
  });

  it("signs out at the FIPS domain in GovCloud", () => {
    const inGovCloud = synthesise({ console: true }, { account: "333333333333", region: "us-gov-west-1" });
    expect(inGovCloud.variables.WINNOW_LOGIN).toContain(".auth-fips.us-gov-west-1.amazoncognito.com/logout");
  });
});

describe("the console with another provider", () => {
  const secretArn = "arn:aws:secretsmanager:us-east-1:111111111111:secret:winnow/login-AbC123";
  const registration = { issuer: "https://id.example.gov", clientId: "winnow", parameters: { prompt: "login" } };
  const stack = synthesise({
    console: { provider: { ...registration, secretArn }, idleMinutes: 15 },
    existing: { data: "restored-data" },
  });

  it("makes no pool, and lets the API's function alone read the secret", () => {
    const { all, variables, template } = stack;
    expect(all("AWS::Cognito::UserPool")).toEqual([]);
    expect(parseLoginSettings(variables.WINNOW_LOGIN)).toEqual({ ...registration, idleMinutes: 15, sessionHours: 12 });
    expect(variables.WINNOW_LOGIN_SECRET_ID).toBe(secretArn);
    const readers = all("AWS::IAM::Role").filter(({ id }) =>
      statementsOf(template, id).some(({ allows }) => allows("secretsmanager:GetSecretValue", secretArn)),
    );
    expect(readers.map(({ id }) => id)).toEqual([expect.stringMatching(/^FunctionsApiRole/)]);
  });

  it("warns that it cannot give an existing bucket its CORS rule", () => {
    const warnings = stack.artifact.messages.map(({ entry }) => entry.data);
    expect(warnings).toContainEqual(expect.stringContaining("needs a CORS rule that lets the console GET"));
  });

  it.each([
    [{ provider: { issuer: "http://127.0.0.1", clientId: "winnow" } }, "https://"],
    [{ provider: { issuer: "https://id.example.gov" } }, "clientId"],
    [{ provider: { ...registration, secretArn: "hunter2" } }, "whole ARN"],
    [{ idleMinute: 5 }, "idleMinute"],
    ["yes", "console"],
  ])("refuses the setting %j", (setting, words) => {
    expect(() => readConfig({ console: setting })).toThrow(words);
  });
});
