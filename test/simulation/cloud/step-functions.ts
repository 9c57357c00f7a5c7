import pMap from "p-map";
import { FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS } from "../../../lib/service/aws/step-retries.ts";
import { MINUTE, SECOND } from "./clock.ts";
import { awsError, limit } from "./errors.ts";

/** Scheduled, started and ended for each try; entered and exited for the state. */
const EVENTS_A_TRY = 5;

class Died extends Error {}

/** A model of the two state machines that the stack defines, with their retries and their Catch. */
export class StepFunctions {
  /** By ARN. */
  executions = new Map();
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
  }

  StartExecution({ stateMachineArn, name, input }) {
    limit(/^[\w-]{1,80}$/.test(name), `${name} cannot name an execution.`);
    const arn = `${stateMachineArn.replace(":stateMachine:", ":execution:")}:${name}`;
    const known = this.executions.get(arn);
    if (known?.status === "RUNNING" && known.input === input) return {};
    if (known !== undefined) throw awsError("ExecutionAlreadyExists");
    const execution = { status: "RUNNING", input, events: 2 };
    this.executions.set(arn, execution);
    this.#cloud.clock.after(20, () => this.#run(execution, JSON.parse(input)));
    return {};
  }

  DescribeExecution({ executionArn }) {
    // This call is only eventually consistent.
    const execution = this.#cloud.fault("stale") ? undefined : this.executions.get(executionArn);
    if (execution === undefined) throw awsError("ExecutionDoesNotExist");
    return { status: this.#cloud.fault("stale") ? "RUNNING" : execution.status };
  }

  async #run(execution, input) {
    const step = (name, event) => this.#step(execution, name, event);
    try {
      await ("run" in input ? this.#batch(step, input) : this.#task(step, input));
      execution.status = "SUCCEEDED";
    } catch (error) {
      const caught = { Error: error.name, Cause: JSON.stringify({ errorMessage: error.message }) };
      if (!(error instanceof Died)) await step("fail", { ...input, error: caught }).catch(() => undefined);
      execution.status = error instanceof Died ? "ABORTED" : "FAILED";
    }
  }

  async #batch(step, input) {
    // A Map that fails does not stop the functions that it has already called.
    const concurrency = this.#cloud.shardConcurrency;
    const map = (name, { run, shards }) => pMap(shards, (shard) => step(name, { run, shard }), { concurrency });
    await map("validate", await step("split", input));
    await map("balance", await step("gather", input));
    let reported = await step("report", input);
    while ("again" in reported) reported = await step("report", reported);
    if (reported.compare) await step("compare", input);
    await step("commit", input);
  }

  async #task(step, input) {
    while (!(await step(input.kind, input)).done);
  }

  async #step(execution, name, event) {
    const cloud = this.#cloud;
    const leaveTwin = (delay) =>
      cloud.clock.after(delay, () => cloud.invoke(name, event, { isTwin: true }).catch(() => undefined));
    if (cloud.fault("twin")) leaveTwin(cloud.dice.chance(0.7) ? 0 : cloud.dice.between(SECOND, 10 * MINUTE));
    if (cloud.fault("deadExecution")) {
      leaveTwin(0);
      throw new Died();
    }
    const retriers = cloud.stepRetries(name).map((retrier) => ({ ...retrier, used: 0 }));
    for (;;) {
      // Each shard of a distributed Map has an execution, and so a history, of its own.
      if (!("shard" in event)) execution.events += EVENTS_A_TRY;
      cloud.demand(execution.events <= 25_000, "An execution has more than 25,000 events.");
      try {
        if (cloud.outageOf("lambda")) throw awsError("Lambda.ServiceException");
        const output = await cloud.invoke(name, event);
        cloud.demand(JSON.stringify(output).length <= 256 * 1024, `${name} returned more than 256 KiB.`);
        return output;
      } catch (error) {
        const retrier = retriers.find(({ errors }) => errors.includes(error.name) || errors.includes("States.ALL"));
        if (retrier.used === retrier.maxAttempts) throw error;
        const seconds = Math.min(FIRST_WAIT_SECONDS * 2 ** retrier.used++, LONGEST_WAIT_SECONDS);
        await cloud.clock.sleep(cloud.dice.between(0, seconds * SECOND));
      }
    }
  }
}
