import { Duration, Stack } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import * as cloudwatch from "aws-cdk-lib/aws-cloudwatch";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import type { Intake } from "./intake.ts";
import type { Watch } from "./watch.ts";

export interface Watched {
  readonly intake: Intake;
  readonly api: HttpApi;
  readonly table: Table;
}

export function addAlarms(watch: Watch, { intake, api }: Watched): void {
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
}

export function addDashboard(watch: Watch, { intake, api, table }: Watched): void {
  const graph = (title: string, ...left: cloudwatch.IMetric[]): cloudwatch.GraphWidget =>
    new cloudwatch.GraphWidget({ title, left, width: 8 });
  const eachFunction = (metricOf: (watched: lambda.Function) => cloudwatch.Metric): cloudwatch.Metric[] =>
    [...watch.functions].map(([label, watched]) => metricOf(watched).with({ label }));
  const sum = (...names: Parameters<Watch["metric"]>[0][]): cloudwatch.Metric[] => names.map((n) => watch.metric(n));

  new cloudwatch.Dashboard(watch, "Dashboard", {
    dashboardName: Stack.of(watch).stackName,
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
