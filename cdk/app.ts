// This is the app that `cdk deploy` runs. `npm run synth` runs it alone, which needs no AWS account.
import { join } from "node:path";
import { App, Validations } from "aws-cdk-lib";
import { Code } from "aws-cdk-lib/aws-lambda";
import { AwsSolutionsChecks } from "cdk-nag";
import project from "../cdk.json" with { type: "json" };
import { bundleFunctions } from "./bundle-function.ts";
import { readConfig } from "./config.ts";
import { WinnowStack } from "./winnow-stack.ts";

const app = new App({ context: project.context, outdir: process.env.CDK_OUTDIR ?? "cdk.out" });
const bundles = join(app.outdir, "bundles");
const config = readConfig(app.node.tryGetContext("winnow"));
await bundleFunctions(bundles);
new WinnowStack(app, config, (name) => Code.fromAsset(join(bundles, name)));
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
app.synth();
