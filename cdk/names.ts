import { ArnFormat, Stack } from "aws-cdk-lib";
import type { Construct } from "constructs";
import type { Machine } from "../lib/service/runtime/deployment.ts";
import { installationOf } from "./installation.ts";

// The machines have fixed names because their own functions start them: a reference would be a cycle.

export function machineName(scope: Construct, machine: Machine): string {
  return `${installationOf(scope).name}-${machine === "batchMachine" ? "batch" : "task"}`;
}

export function machineArn(scope: Construct, machine: Machine): string {
  return statesArn(scope, "stateMachine", machineName(scope, machine));
}

export function executionsArn(scope: Construct, machine: Machine): string {
  return statesArn(scope, "execution", `${machineName(scope, machine)}:*`);
}

function statesArn(scope: Construct, resource: string, resourceName: string): string {
  const arnFormat = ArnFormat.COLON_RESOURCE_NAME;
  return Stack.of(scope).formatArn({ service: "states", resource, resourceName, arnFormat });
}

/** Turns a name such as `load-reference` into a construct ID such as `LoadReference`. */
export function constructId(name: string): string {
  return name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
