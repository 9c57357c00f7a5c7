import { ArnFormat, Aws, RemovalPolicy, Stack } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { type IKey, Key } from "aws-cdk-lib/aws-kms";
import type { Construct } from "constructs";

export const USE_KEY = ["kms:Decrypt", "kms:GenerateDataKey*"];

/** Makes a key that outlives the stack, as the data under it does. */
export function newKey(scope: Construct, id: string): Key {
  return new Key(scope, id, { enableKeyRotation: true, removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE });
}

/** Lets an AWS service use a key. It does nothing to a key given by ARN, whose owner must write its policy. */
export function allowService(
  key: IKey,
  service: string,
  actions = USE_KEY,
  conditions?: Record<string, unknown>,
): void {
  const principals = [new ServicePrincipal(service)];
  key.addToResourcePolicy(new PolicyStatement({ principals, actions, resources: ["*"], conditions }));
}

/** Returns the key for all stored data, once the services that write logs and queue messages may use it. */
export function dataKey(scope: Construct, given: IKey | boolean | undefined): IKey | undefined {
  if (!given) return undefined;
  const key = given === true ? newKey(scope, "DataKey") : given;
  const stack = Stack.of(scope);
  const arnFormat = ArnFormat.COLON_RESOURCE_NAME;
  const logGroups = stack.formatArn({ service: "logs", resource: "log-group", resourceName: "*", arnFormat });
  allowService(
    key,
    `logs.${stack.region}.amazonaws.com`,
    [...USE_KEY, "kms:Encrypt", "kms:ReEncrypt*", "kms:Describe*"],
    {
      ArnLike: { "kms:EncryptionContext:aws:logs:arn": logGroups },
    },
  );
  allowService(key, "s3.amazonaws.com", USE_KEY, { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } });
  return key;
}
