import { existsSync } from "node:fs";
import { join } from "node:path";
import { Annotations, Stack } from "aws-cdk-lib";
import type * as cognito from "aws-cdk-lib/aws-cognito";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import * as lambda from "aws-cdk-lib/aws-lambda";
import * as s3 from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { CALLBACK_PATH, CONSOLE_PATH } from "../lib/contract/console.ts";
import {
  BROWSER_HEADERS,
  BROWSER_METHODS,
  CONSOLE_ROUTES,
  EXPOSED_HEADERS,
} from "../lib/service/console/deployment.ts";
import { type Bucket, VARIABLES } from "../lib/service/runtime/deployment.ts";
import type { Api } from "./api.ts";
import type { Config } from "./config.ts";
import { addOutput } from "./installation.ts";
import { UserPool } from "./user-pool.ts";

export interface ConsoleProps {
  readonly options: NonNullable<Config["console"]>;
  readonly fips: boolean;
  readonly api: Api;
  readonly handler: lambda.Function;
  readonly buckets: Readonly<Record<Bucket, s3.IBucket>>;
  readonly code: lambda.Code | undefined;
}

/** This construct adds the web console and its login. The API's own function serves both, with the console's files in a layer. */
export class WebConsole extends Construct {
  readonly url: string;
  readonly userPool: cognito.UserPool | undefined;

  constructor(scope: Construct, id: string, { options, fips, api, handler, buckets, code }: ConsoleProps) {
    super(scope, id);
    const origin = api.endpoint;
    this.url = origin + CONSOLE_PATH;
    addOutput(this, "ConsoleUrl", this.url);

    const { provider: given, ...session } = options;
    let provider: object;
    if (given === undefined) {
      ({ provider, pool: this.userPool } = new UserPool(this, "Users", origin, fips));
    } else {
      const { secretArn, ...registration } = given;
      provider = registration;
      if (secretArn !== undefined) giveSecret(handler, secretArn);
      addOutput(this, "ConsoleRedirectUri", origin + CALLBACK_PATH);
    }

    handler.addLayers(new lambda.LayerVersion(this, "Files", { code: code ?? builtConsole() }));
    // Lambda unpacks a layer into /opt.
    handler.addEnvironment(VARIABLES.consoleFiles, "/opt/console");
    handler.addEnvironment(VARIABLES.consoleOrigin, origin);
    handler.addEnvironment(VARIABLES.login, Stack.of(this).toJsonString({ ...provider, ...session }));
    api.addUnsignedRoutes(CONSOLE_ROUTES, "The page needs no login, and the function checks each call's session.");
    for (const [name, methods] of Object.entries(BROWSER_METHODS)) allowPage(buckets[name as Bucket], origin, methods);
  }
}

function giveSecret(handler: lambda.Function, secretArn: string): void {
  handler.addEnvironment(VARIABLES.loginSecretId, secretArn);
  handler.addToRolePolicy(new PolicyStatement({ actions: ["secretsmanager:GetSecretValue"], resources: [secretArn] }));
}

/** Lets the console's page use presigned URLs of a bucket. CORS itself grants no access. */
function allowPage(bucket: s3.IBucket, origin: string, methods: readonly ("GET" | "PUT")[]): void {
  if (bucket instanceof s3.Bucket) {
    bucket.addCorsRule({
      allowedOrigins: [origin],
      allowedMethods: methods.map((method) => s3.HttpMethods[method]),
      allowedHeaders: BROWSER_HEADERS,
      exposedHeaders: EXPOSED_HEADERS,
      maxAge: 3600,
    });
  } else {
    const message = `This existing bucket needs a CORS rule that lets the console ${methods.join(" and ")}. See docs/login.md.`;
    Annotations.of(bucket).addWarningV2("winnow:consoleCors", message);
  }
}

function builtConsole(): lambda.Code {
  // This file is in cdk/ in a clone, and is bundled into dist/ in the package.
  const dist = join(import.meta.dirname, "../dist");
  if (!existsSync(join(dist, "console/index.html"))) throw new Error('The console is not built. Run "npm run build".');
  return lambda.Code.fromAsset(dist, { exclude: ["*", "!console", "!console/**"] });
}
