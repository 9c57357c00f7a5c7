import { Duration, Validations } from "aws-cdk-lib";
import * as sfn from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke } from "aws-cdk-lib/aws-stepfunctions-tasks";
import { Construct } from "constructs";
import { FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS, stepRetries } from "../lib/service/aws/step-retries.ts";
import { FUNCTIONS, type FunctionName, type Machine, TASK_FUNCTIONS } from "../lib/service/runtime/deployment.ts";
import { installationOf } from "./installation.ts";
import { serviceLogGroup } from "./log-group.ts";
import { constructId, machineName } from "./names.ts";
import type { Functions } from "./winnow-function.ts";

// Both machines keep to JSONPath and to Maps over `ItemsPath`, which is what the local stack can run.

/**
 * Builds the machine that runs a batch: split, validate (a Map), gather, balance (a Map), report and commit. A reprocessing
 * also compares before it commits. Report is called again for as long as it is working out books that the lane lacks.
 */
export function batchMachine(parent: Construct, functions: Functions, shardConcurrency: number): sfn.StateMachine {
  const scope = new Construct(parent, "BatchMachine");
  const { invoke, caught } = steps(scope, functions);
  const eachShard = (name: FunctionName): sfn.DistributedMap =>
    new sfn.DistributedMap(scope, `${constructId(name)}EachShard`, {
      itemsPath: "$.shards",
      itemSelector: { "run.$": "$.run", "shard.$": "$$.Map.Item.Value" },
      maxConcurrency: shardConcurrency,
      resultPath: sfn.JsonPath.DISCARD,
    }).itemProcessor(invoke(name));

  const commit = caught(invoke("commit"));
  const report = caught(invoke("report"));
  const first = caught(invoke("split"))
    .next(caught(eachShard("validate")))
    .next(caught(invoke("gather")))
    .next(caught(eachShard("balance")))
    .next(report)
    .next(
      new sfn.Choice(scope, "AfterReport?")
        .when(sfn.Condition.isPresent("$.again"), report)
        .when(sfn.Condition.booleanEquals("$.compare", true), caught(invoke("compare")).next(commit))
        .otherwise(commit),
    );
  return machine(scope, "batchMachine", first);
}

/** Builds the machine for work that outlasts an API call. It calls the function for the task's kind until that says it is done. */
export function taskMachine(parent: Construct, functions: Functions): sfn.StateMachine {
  const scope = new Construct(parent, "TaskMachine");
  const { invoke, caught } = steps(scope, functions);
  const byKind = new sfn.Choice(scope, "Kind?");
  const isDone = new sfn.Choice(scope, "Done?")
    .when(sfn.Condition.booleanEquals("$.done", false), byKind)
    .otherwise(new sfn.Succeed(scope, "Done"));
  for (const kind of TASK_FUNCTIONS) {
    byKind.when(sfn.Condition.stringEquals("$.kind", kind), caught(invoke(kind)).next(isDone));
  }
  return machine(scope, "taskMachine", byKind.otherwise(new sfn.Fail(scope, "UnknownKind")));
}

interface Steps {
  invoke(name: FunctionName): LambdaInvoke;
  /** Once a state's retries are spent, the failure is recorded and the execution fails. */
  caught<T extends LambdaInvoke | sfn.DistributedMap>(state: T): T;
}

function steps(scope: Construct, functions: Functions): Steps {
  const invoke = (name: FunctionName): LambdaInvoke => {
    const task = new LambdaInvoke(scope, constructId(name), {
      lambdaFunction: functions[name],
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      taskTimeout: sfn.Timeout.duration(Duration.seconds(FUNCTIONS[name].seconds + 30)),
    });
    for (const { errors, maxAttempts } of stepRetries(name)) {
      task.addRetry({
        errors: [...errors],
        maxAttempts,
        interval: Duration.seconds(FIRST_WAIT_SECONDS),
        maxDelay: Duration.seconds(LONGEST_WAIT_SECONDS),
        backoffRate: 2,
        jitterStrategy: sfn.JitterType.FULL,
      });
    }
    return task;
  };
  const fail = invoke("fail").next(new sfn.Fail(scope, "Failed", { error: "Winnow.Failed" }));
  return {
    invoke,
    caught(state) {
      state.addCatch(fail, { errors: [sfn.Errors.ALL], resultPath: "$.error" });
      return state;
    },
  };
}

function machine(scope: Construct, name: Machine, first: sfn.IChainable): sfn.StateMachine {
  const { key } = installationOf(scope);
  const made = new sfn.StateMachine(scope, "Machine", {
    stateMachineName: machineName(scope, name),
    definitionBody: sfn.DefinitionBody.fromChainable(first),
    timeout: Duration.hours(12),
    logs: { destination: serviceLogGroup(scope), level: sfn.LogLevel.ALL },
    tracingEnabled: true,
    encryptionConfiguration: key && new sfn.CustomerManagedEncryptionConfiguration(key),
  });
  Validations.of(made).acknowledge({
    id: "AwsSolutions-IAM5",
    reason:
      "Log delivery and X-Ray take no resource. The rest are the versions of our functions, and the machine's own Map runs.",
  });
  return made;
}
