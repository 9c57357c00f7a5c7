import { Duration, Validations } from "aws-cdk-lib";
import { type PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import * as lambda from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { FUNCTIONS, type FunctionName } from "../lib/service/runtime/deployment.ts";
import { installationOf } from "./installation.ts";
import { logGroup } from "./log-group.ts";
import { constructId } from "./names.ts";
import type { Watch } from "./watch.ts";

export type Functions = Readonly<Record<FunctionName, lambda.Function>>;

export interface WinnowFunctionProps {
  readonly code: lambda.Code;
  /** This overrides the memory that the function declares. */
  readonly megabytes?: number | undefined;
  readonly environment: Readonly<Record<string, string>>;
  readonly grants: readonly PolicyStatement[];
  readonly watch: Watch;
}

/** This key in a function's template metadata names its file in functions/. */
export const FUNCTION_METADATA = "winnow:function";

/** This construct makes a Lambda with our defaults, a role and log group of its own, and its alarm. */
export class WinnowFunction extends Construct {
  readonly lambda: lambda.Function;

  constructor(scope: Construct, name: FunctionName, props: WinnowFunctionProps) {
    super(scope, constructId(name));
    const needs = FUNCTIONS[name];
    const logs = logGroup(this);
    const role = new Role(this, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    logs.grantWrite(role);

    this.lambda = new lambda.Function(this, "Function", {
      description: `Winnow: functions/${name}.ts`,
      runtime: lambda.Runtime.NODEJS_24_X,
      architecture: lambda.Architecture.ARM_64,
      code: props.code,
      handler: "index.handler",
      timeout: Duration.seconds(needs.seconds),
      memorySize: props.megabytes ?? needs.megabytes,
      environment: { ...props.environment },
      initialPolicy: [...props.grants],
      role,
      logGroup: logs,
      environmentEncryption: installationOf(this).key,
    });
    (this.lambda.node.defaultChild as lambda.CfnFunction).addMetadata(FUNCTION_METADATA, name);
    props.watch.addFunction(name, this.lambda);

    Validations.of(this.lambda).acknowledge({
      id: "AwsSolutions-L1",
      reason: "The runtime is the Node that the tests run on. They move together.",
    });
    Validations.of(role).acknowledge({
      id: "AwsSolutions-IAM5",
      reason: "Each wildcard is the keys under one prefix of one bucket, or the executions of one state machine.",
    });
  }
}
