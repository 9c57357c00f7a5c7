import { DescribeExecutionCommand, type ExecutionStatus, SFNClient, StartExecutionCommand } from "@aws-sdk/client-sfn";
import type { Machine } from "../runtime/deployment.ts";
import { client, variable } from "../runtime/runtime.ts";
import { CLIENT_OPTIONS } from "./client-options.ts";

const sfn = client("sfn", () => new SFNClient(CLIENT_OPTIONS.sfn));

/** Starts an execution. It does nothing if one of that name has been started already. */
export async function startExecution(machine: Machine, name: string, input: object): Promise<void> {
  try {
    const stateMachineArn = variable(machine);
    await sfn().send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(input) }));
  } catch (error) {
    if ((error as Error).name !== "ExecutionAlreadyExists") throw error;
  }
}

/** Returns an execution's status, or undefined if it was never started. */
export async function executionStatus(machine: Machine, name: string): Promise<ExecutionStatus | undefined> {
  const executionArn = `${variable(machine).replace(":stateMachine:", ":execution:")}:${name}`;
  try {
    return (await sfn().send(new DescribeExecutionCommand({ executionArn }))).status;
  } catch (error) {
    if ((error as Error).name === "ExecutionDoesNotExist") return undefined;
    throw error;
  }
}
