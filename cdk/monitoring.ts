import { Duration } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import * as cloudwatch from "aws-cdk-lib/aws-cloudwatch";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { installationOf } from "./installation.ts";
import type { Intake } from "./intake.ts";
import type { Watch } from "./watch.ts";

export interface Watched {
  readonly intake: Intake;
  readonly api: HttpApi;
  readonly table: ITable;
  readonly machines: readonly StateMachine[];
  readonly undelivered: Queue;
}

/** An alarm can sum only ten metrics. All the functions share the account's concurrency, so these speak for the rest. */
const BUSIEST_FUNCTIONS = ["api", "intake", "split", "validate", "gather", "balance", "report", "commit", "sweep"];

export function addAlarms(watch: Watch, { intake, api, table, machines, undelivered }: Watched): void {
  const alarm = (entry: string, meaning: string, metric: cloudwatch.IMetric, when = {}): void =>
    watch.addAlarm(entry, { entry, meaning, metric, when });
  // The sweep reports these gauges every five minutes. A period with no report leaves the alarm as it is.
  const gauge = { treatMissingData: cloudwatch.TreatMissingData.IGNORE };

  alarm("FailedBatches", "A batch has failed, and holds its lane.", watch.metric("FailedBatches", "Maximum"), gauge);
  alarm("StuckBatches", "A batch has run for too long.", watch.metric("StuckBatches", "Maximum"), gauge);
  alarm("SweepSilent", "No sweep has ended for 15 minutes.", watch.metric("FailedBatches", "SampleCount"), {
    comparisonOperator: cloudwatch.ComparisonOperator.LESS_THAN_THRESHOLD,
    threshold: 1,
    evaluationPeriods: 3,
    treatMissingData: cloudwatch.TreatMissingData.BREACHING,
  });
  alarm("BatchFailures", "A live or reprocessed batch has just failed.", watch.metric("BatchFailures"));
  alarm("TaskFailures", "A task, such as an audit or a reference load, has failed.", watch.metric("TaskFailures"));
  alarm("ApiFaults", "The API answered with a fault of ours.", api.metricServerError({ statistic: "Sum" }));
  alarm(
    "DeadLetters",
    "An upload's event or a scheduled call could not be handled.",
    intake.deadLetters.metricApproximateNumberOfMessagesVisible(),
  );
  alarm(
    "UndeliveredEvents",
    "The news of a finished batch did not reach an AIP's topic.",
    undelivered.metricApproximateNumberOfMessagesVisible(),
  );
  alarm(
    "ExecutionsStopped",
    "An execution timed out or was aborted, so it could not record its own failure.",
    total(machines.flatMap((machine) => [machine.metricTimedOut(), machine.metricAborted()])),
  );

  // Throttling is waited out, so only a quarter of an hour of it calls for an operator.
  const lasting = { evaluationPeriods: 3 };
  const tableThrottles = ["ReadThrottleEvents", "WriteThrottleEvents"].map((name) =>
    table.metric(name, { statistic: "Sum" }),
  );
  alarm("TableThrottled", "DynamoDB has throttled the table for 15 minutes.", total(tableThrottles), lasting);
  const busiest = [...watch.functions].filter(([name]) => BUSIEST_FUNCTIONS.includes(name));
  const functionThrottles = busiest.map(([, watched]) => watched.metricThrottles());
  alarm("FunctionsThrottled", "Lambda has throttled functions for 15 minutes.", total(functionThrottles), lasting);
}

function total(metrics: readonly cloudwatch.IMetric[]): cloudwatch.MathExpression {
  const usingMetrics = Object.fromEntries(metrics.map((metric, index) => [`m${index}`, metric]));
  return new cloudwatch.MathExpression({ expression: `SUM([${Object.keys(usingMetrics)}])`, usingMetrics });
}

export function addDashboard(watch: Watch, { intake, api, table }: Watched): void {
  const graph = (title: string, ...left: cloudwatch.IMetric[]): cloudwatch.GraphWidget =>
    new cloudwatch.GraphWidget({ title, left, width: 8 });
  const eachFunction = (metricOf: (watched: lambda.Function) => cloudwatch.Metric): cloudwatch.Metric[] =>
    [...watch.functions].map(([label, watched]) => metricOf(watched).with({ label }));
  const sum = (...names: Parameters<Watch["metric"]>[0][]): cloudwatch.Metric[] => names.map((n) => watch.metric(n));

  new cloudwatch.Dashboard(watch, "Dashboard", {
    dashboardName: installationOf(watch).name,
    defaultInterval: Duration.days(1),
    widgets: [
      [new cloudwatch.AlarmStatusWidget({ title: "Alarms", alarms: watch.alarms, width: 24, height: 4 })],
      [
        graph("Batches", ...sum("BatchesReceived", "BatchesFinished", "BatchFailures")),
        graph("Records", ...sum("RecordsAccepted", "RecordsRejected")),
        graph("Seconds for a batch", watch.metric("BatchSeconds", "p50"), watch.metric("BatchSeconds", "Maximum")),
      ],
      [
        graph(
          "Found by the sweep",
          watch.metric("FailedBatches", "Maximum"),
          watch.metric("StuckBatches", "Maximum"),
          watch.metric("LostUploads"),
        ),
        graph(
          "Intake",
          intake.queue.metricApproximateAgeOfOldestMessage({ label: "Oldest event, seconds" }),
          intake.deadLetters.metricApproximateNumberOfMessagesVisible({ label: "Dead letters" }),
        ),
        graph("API", api.metricCount({ statistic: "Sum" }), api.metricClientError(), api.metricServerError()),
      ],
      [
        graph("Function errors", ...eachFunction((watched) => watched.metricErrors())),
        graph("Longest call", ...eachFunction((watched) => watched.metricDuration({ statistic: "Maximum" }))),
        graph("Ledger capacity", table.metricConsumedReadCapacityUnits(), table.metricConsumedWriteCapacityUnits()),
      ],
    ],
  });
}
