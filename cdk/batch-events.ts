import { Stack, Validations } from "aws-cdk-lib";
import { EventBus, Rule } from "aws-cdk-lib/aws-events";
import { ArnPrincipal, PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { Topic } from "aws-cdk-lib/aws-sns";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { BATCH_FINISHED, LEDGER_REPLACED } from "../lib/service/runtime/deployment.ts";
import type { Config } from "./config.ts";
import { allowService } from "./encryption.ts";
import { addOutput, installationOf } from "./installation.ts";
import { privateQueue } from "./queue.ts";

const EVENTBRIDGE = "events.amazonaws.com";

/** This construct makes the bus for finished batches and promotions, and a topic for each AIP that carries only its events. */
export class BatchEvents extends Construct {
  readonly bus: EventBus;
  /** The topics are keyed by AIP code. */
  readonly topics: Record<string, Topic> = {};
  /** This queue keeps each event that EventBridge could not decrypt or deliver. A refused permission is never retried. */
  readonly undelivered: Queue;

  constructor(scope: Construct, id: string, aips: Config["aips"], masterKey: IKey) {
    super(scope, id);
    const { name, key } = installationOf(this);
    this.undelivered = privateQueue(this, "Undelivered");
    Validations.of(this.undelivered).acknowledge({ id: "AwsSolutions-SQS3", reason: "It is a dead-letter queue." });
    this.bus = new EventBus(this, "Bus", {
      eventBusName: name,
      ...(key && { kmsKey: key, deadLetterQueue: this.undelivered }),
    });
    addOutput(this, "EventBus", this.bus.eventBusArn);
    this.#acceptUndelivered(name);

    // EventBridge publishes as itself, because AWS warns that a target's role may fail with an encrypted topic.
    allowService(masterKey, EVENTBRIDGE);
    for (const [aip, principals] of Object.entries(aips)) {
      const topic = new Topic(this, `Topic-${aip}`, { masterKey, enforceSSL: true });
      topic.addToResourcePolicy(
        new PolicyStatement({
          principals: principals.map((arn) => new ArnPrincipal(arn)),
          actions: ["sns:Subscribe"],
          resources: [topic.topicArn],
        }),
      );
      topic.addToResourcePolicy(
        new PolicyStatement({
          principals: [new ServicePrincipal(EVENTBRIDGE)],
          actions: ["sns:Publish"],
          resources: [topic.topicArn],
        }),
      );
      new Rule(this, `Rule-${aip}`, {
        eventBus: this.bus,
        eventPattern: {
          source: [BATCH_FINISHED.source],
          detailType: [BATCH_FINISHED.detailType, LEDGER_REPLACED.detailType],
          detail: { aip: [aip] },
        },
        targets: [{ bind: () => ({ arn: topic.topicArn, deadLetterConfig: { arn: this.undelivered.queueArn } }) }],
      });
      addOutput(this, `Topic-aip-${aip}`, topic.topicArn);
      this.topics[aip] = topic;
    }
  }

  /** One statement serves the bus and all its rules. CDK's own target adds one for each, and SQS takes only ten conditions. */
  #acceptUndelivered(bus: string): void {
    const arnOf = (resource: string, resourceName: string): string =>
      Stack.of(this).formatArn({ service: "events", resource, resourceName });
    this.undelivered.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal(EVENTBRIDGE)],
        actions: ["sqs:SendMessage"],
        resources: [this.undelivered.queueArn],
        conditions: { ArnLike: { "aws:SourceArn": [arnOf("event-bus", bus), arnOf("rule", `${bus}/*`)] } },
      }),
    );
  }
}
