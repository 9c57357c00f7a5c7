import { Aws, Duration } from "aws-cdk-lib";
import * as cloudwatch from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import { Topic } from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import { Construct } from "constructs";
import { METRIC_NAMESPACE, type Metric } from "../lib/service/runtime/deployment.ts";
import { allowService } from "./encryption.ts";
import { addOutput, installationOf } from "./installation.ts";

export interface AlarmProps {
  /** This is the heading of the alarm's entry in docs/runbook.md. */
  readonly entry: string;
  readonly meaning: string;
  readonly metric: cloudwatch.IMetric;
  /** The alarm rings when the metric is above zero, unless this says otherwise. */
  readonly when?: Partial<cloudwatch.AlarmProps>;
}

/** This construct owns the alarm topic. Every alarm is made through it. */
export class Watch extends Construct {
  readonly topic: Topic;
  readonly alarms: cloudwatch.Alarm[] = [];
  readonly functions = new Map<string, lambda.Function>();
  readonly #action: SnsAction;

  constructor(scope: Construct, id: string, emails: readonly string[], masterKey: IKey) {
    super(scope, id);
    const topic = new Topic(this, "Topic", { masterKey, enforceSSL: true });
    const principals = [new ServicePrincipal("cloudwatch.amazonaws.com")];
    allowService(masterKey, "cloudwatch.amazonaws.com");
    topic.addToResourcePolicy(
      new PolicyStatement({
        principals,
        actions: ["sns:Publish"],
        resources: [topic.topicArn],
        conditions: { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
      }),
    );
    for (const email of emails) topic.addSubscription(new EmailSubscription(email));
    this.#action = new SnsAction(topic);
    this.topic = topic;
    addOutput(this, "AlarmTopic", topic.topicArn);
  }

  /** Returns one of the metrics that the functions report. */
  metric(metricName: Metric, statistic = "Sum"): cloudwatch.Metric {
    const dimensionsMap = { service: installationOf(this).name };
    return new cloudwatch.Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap, statistic });
  }

  addAlarm(name: string, { entry, meaning, metric, when }: AlarmProps): void {
    const alarm = new cloudwatch.Alarm(this, name, {
      alarmName: `${installationOf(this).name}-${name}`,
      alarmDescription: `${meaning} See "${entry}" in docs/runbook.md.`,
      metric,
      threshold: 0,
      comparisonOperator: cloudwatch.ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: cloudwatch.TreatMissingData.NOT_BREACHING,
      ...when,
    });
    alarm.addAlarmAction(this.#action);
    alarm.addOkAction(this.#action);
    this.alarms.push(alarm);
  }

  addFunction(name: string, watched: lambda.Function): void {
    this.functions.set(name, watched);
    this.addAlarm(`FunctionErrors-${name}`, {
      entry: "FunctionErrors",
      // One error is usually mended by a retry. Three is what a scheduled call leaves when it gives up.
      meaning: `The ${name} function threw or timed out three times within 15 minutes.`,
      metric: watched.metricErrors({ period: Duration.minutes(15) }),
      when: { threshold: 2 },
    });
  }
}
