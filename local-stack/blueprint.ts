import { readFileSync } from "node:fs";
import type { CreateTableCommandInput } from "@aws-sdk/client-dynamodb";
import type { StateMachineDefinition } from "aws-local-stepfunctions";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { packagePath } from "./package-path.ts";

/**
 * A blueprint is what the local stack takes from the CDK template. The build works it out (scripts/blueprint.ts), so that the
 * command need not load CDK.
 */
export interface Blueprint {
  readonly tables: readonly CreateTableCommandInput[];
  readonly buckets: readonly string[];
  readonly functions: Readonly<Record<FunctionName, LocalFunction>>;
  /** The machines are keyed by ARN. A Task's `Resource` is the name of its function. */
  readonly machines: Readonly<Record<string, StateMachineDefinition>>;
  readonly notifications: readonly Notification[];
  /** A route key looks like `GET /batches/{aip}/{year}/{number}`. */
  readonly routeKeys: readonly string[];
  /** These schedules run at a fixed rate. Those on a calendar are not run locally. */
  readonly rates: readonly { readonly target: FunctionName; readonly minutes: number }[];
}

export interface LocalFunction {
  readonly environment: Readonly<Record<string, string>>;
  readonly seconds: number;
}

/** New objects under a prefix reach a function through a queue. */
export interface Notification {
  readonly bucket: string;
  readonly prefix: string;
  readonly queue: string;
  readonly maxReceiveCount: number;
  readonly batchSize: number;
  readonly target: FunctionName;
}

export function readBlueprint(): Blueprint {
  return JSON.parse(readFileSync(packagePath("dist/blueprint.json"), "utf8")) as Blueprint;
}
