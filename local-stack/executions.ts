import { StateMachine, type StateMachineDefinition } from "aws-local-stepfunctions";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import type { Blueprint } from "./blueprint.ts";
import { ServiceError } from "./json-protocol.ts";

export type Invoke = (name: FunctionName, event: unknown) => Promise<unknown>;

interface Running {
  readonly startedAt: number;
  abort(): void;
}

/** A local fault is seldom one that passes with time, so retries need not wait as they do on AWS. */
const RETRY_MS = 100;
const MAX_PAYLOAD_BYTES = 256 * 1024;

/** This class stands in for Step Functions. It remembers executions only while the process lives. */
export class Executions {
  readonly #machines: Blueprint["machines"];
  readonly #invoke: Invoke;
  readonly #onEnd: () => void;
  readonly #running = new Map<string, Running>();
  readonly #ended = new Map<string, "SUCCEEDED" | "FAILED">();

  constructor(machines: Blueprint["machines"], invoke: Invoke, onEnd: () => void) {
    this.#machines = machines;
    this.#invoke = invoke;
    this.#onEnd = onEnd;
  }

  /** Returns when the oldest running execution began, or undefined if none is running. */
  get busySince(): number | undefined {
    return this.#running.values().next().value?.startedAt;
  }

  start({ stateMachineArn, name, input }: { stateMachineArn: string; name: string; input: string }): object {
    const definition = this.#machines[stateMachineArn];
    if (!definition) throw new ServiceError("StateMachineDoesNotExist", `There is no ${stateMachineArn}.`);
    if (!/^[\w.-]{1,80}$/.test(name)) throw new ServiceError("InvalidName", `${name} cannot name an execution.`);
    const executionArn = `${stateMachineArn.replace(":stateMachine:", ":execution:")}:${name}`;
    if (this.#ended.has(executionArn)) throw new ServiceError("ExecutionAlreadyExists", `${name} has already run.`);
    if (!this.#running.has(executionArn)) this.#run(executionArn, definition, input);
    return { executionArn, startDate: Date.now() / 1000 };
  }

  describe({ executionArn }: { executionArn: string }): object {
    const status = this.#running.has(executionArn) ? "RUNNING" : this.#ended.get(executionArn);
    if (!status) throw new ServiceError("ExecutionDoesNotExist", `There is no ${executionArn}.`);
    return { executionArn, status };
  }

  abortAll(): void {
    for (const execution of this.#running.values()) execution.abort();
  }

  #run(executionArn: string, definition: StateMachineDefinition, input: string): void {
    const tasks = tasksOf(definition);
    const handlers = tasks.map(([state, name]) => [state, (event: unknown) => this.#runTask(name, event)]);
    // Every Task has a handler here. The library would send one without to AWS.
    const overrides = {
      taskResourceLocalHandlers: Object.fromEntries(handlers),
      retryIntervalOverrides: Object.fromEntries(tasks.map(([state]) => [state, RETRY_MS])),
    };
    const startedAt = Date.now();
    const machine = new StateMachine(definition, { validationOptions: { noValidate: true } });
    const { result, abort } = machine.run(JSON.parse(input), { overrides });
    this.#running.set(executionArn, { startedAt, abort });
    const end = (status: "SUCCEEDED" | "FAILED") => (): void => {
      this.#running.delete(executionArn);
      this.#ended.set(executionArn, status);
      this.#onEnd();
    };
    result.then(end("SUCCEEDED"), end("FAILED"));
  }

  async #runTask(name: FunctionName, event: unknown): Promise<unknown> {
    const output = await this.#invoke(name, event);
    if (Buffer.byteLength(JSON.stringify(output)) <= MAX_PAYLOAD_BYTES) return output;
    throw new ServiceError("States.DataLimitExceeded", `The output of ${name} is over 256 KiB.`);
  }
}

/** Lists each Task state's name and function, at any depth. */
function tasksOf({ States }: Pick<StateMachineDefinition, "States">): [string, FunctionName][] {
  return Object.entries(States).flatMap(([name, state]): [string, FunctionName][] => {
    if (state.Type === "Task") return [[name, state.Resource as FunctionName]];
    if (state.Type === "Parallel") return state.Branches.flatMap(tasksOf);
    return state.Type === "Map" && state.ItemProcessor ? tasksOf(state.ItemProcessor) : [];
  });
}
