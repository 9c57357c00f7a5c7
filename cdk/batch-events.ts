import { Aws, CfnOutput, Stack } from "aws-cdk-lib";
import { EventBus, Rule } from "aws-cdk-lib/aws-events";
import { ArnPrincipal, PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { Topic } from "aws-cdk-lib/aws-sns";
import { Construct } from "constructs";
import { BATCH_FINISHED } from "../lib/service/runtime/deployment.ts";
import type { Config } from "./config.ts";

/** The bus that hears of each finished batch, and for each AIP a topic that carries its own batches alone. */
export class BatchEvents extends Construct {
  readonly bus: EventBus;

  constructor(scope: Construct, id: string, aips: Config["aips"], masterKey: IKey) {
    super(scope, id);
    const stack = Stack.of(this);
    this.bus = new EventBus(this, "Bus", { eventBusName: stack.stackName });
    new CfnOutput(stack, "EventBus", { value: this.bus.eventBusArn });
    if (Object.keys(aips).length === 0) return;

    const role = new Role(this, "Role", {
      assumedBy: new ServicePrincipal("events.amazonaws.com", {
        conditions: { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
      }),
    });
    masterKey.grant(role, "kms:Decrypt", "kms:GenerateDataKey");
    for (const [aip, principals] of Object.entries(aips)) {
      const topic = new Topic(this, `Topic-${aip}`, { masterKey, enforceSSL: true });
      role.addToPolicy(new PolicyStatement({ actions: ["sns:Publish"], resources: [topic.topicArn] }));
      topic.addToResourcePolicy(
        new PolicyStatement({
          principals: principals.map((arn) => new ArnPrincipal(arn)),
          actions: ["sns:Subscribe"],
          resources: [topic.topicArn],
        }),
      );
      new Rule(this, `Rule-${aip}`, {
        eventBus: this.bus,
        eventPattern: {
          source: [BATCH_FINISHED.source],
          detailType: [BATCH_FINISHED.detailType],
          detail: { aip: [aip] },
        },
        targets: [{ bind: () => ({ arn: topic.topicArn, role }) }],
      });
      new CfnOutput(stack, `Topic-aip-${aip}`, { value: topic.topicArn });
    }
  }
}
