// The app that `cdk deploy` runs. `npm run synth` runs it alone, which needs no AWS account.
import { join } from "node:path";
import { App, Validations } from "aws-cdk-lib";
import { Code } from "aws-cdk-lib/aws-lambda";
import { AwsSolutionsChecks } from "cdk-nag";
import project from "../cdk.json" with { type: "json" };
import { bundleFunction } from "./bundle-function.ts";
import { readConfig } from "./config.ts";
import { FEATURE_FLAGS, WinnowStack } from "./winnow-stack.ts";

const app = new App({ context: { ...FEATURE_FLAGS, ...project.context }, outdir: process.env.CDK_OUTDIR ?? "cdk.out" });
const bundles = join(app.outdir, "bundles");
new WinnowStack(app, readConfig(app.node.tryGetContext("winnow")), (name) =>
  Code.fromAsset(bundleFunction(name, bundles)),
);
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
app.synth();
