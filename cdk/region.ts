import { type Stack, Token } from "aws-cdk-lib";
import { RegionInfo } from "aws-cdk-lib/region-info";
import type { Config } from "./config.ts";

/** A stack with no region of its own goes to the one that the CDK command names in this variable. */
export function regionOf(stack: Stack): string | undefined {
  return Token.isUnresolved(stack.region) ? process.env.CDK_DEFAULT_REGION : stack.region;
}

/** Refuses at synthesis the options that the stack's region would refuse halfway through a deployment, or after it. */
export function checkRegion(stack: Stack, { aips, operators, fips }: Config): void {
  const region = regionOf(stack);
  if (fips && region && !/^(us|ca)-/.test(region)) throw new Error(`fips is set, but ${region} has no FIPS endpoints.`);

  const principals = [...operators, ...Object.values(aips).flat()].filter((arn) => !Token.isUnresolved(arn));
  const partitionOf = (arn = ""): string | undefined => arn.split(":")[1];
  const ofRegion = region && RegionInfo.get(region).partition;
  const partition = ofRegion || partitionOf(principals[0]);
  const foreign = principals.find((arn) => partitionOf(arn) !== partition);
  if (foreign) {
    const other = ofRegion ? region : principals[0];
    throw new Error(`${foreign} is not in the partition ${partition}, as ${other} is. IAM trusts no other partition.`);
  }
}
