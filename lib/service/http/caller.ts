import { Refusal } from "../../core/refusal.ts";
import { variable } from "../runtime/runtime.ts";

export interface Caller {
  /** This identifies the caller. It is the ARN of an IAM session, or the email address of a person in the console. */
  readonly arn: string;
  /** This is the caller's AIP code, or undefined for an operator. */
  readonly aip: string | undefined;
}

const SESSION = /^arn:([\w-]+):sts::(\d+):assumed-role\/([^/]+)\/[^/]+$/;
/** A role's ARN may hold a path, which the ARN of its session leaves out. */
const ROLE = /^arn:([\w-]+):iam::(\d+):role\/(?:.*\/)?([^/]+)$/;

/** Identifies the caller from the role that IAM authorised, and never from anything that the caller wrote. */
export function identifyCaller(arn = ""): Caller {
  const role = roleIn(arn, SESSION);
  const roles = Object.entries(JSON.parse(variable("roles")) as Record<string, string>);
  const [, who] = roles.find(([roleArn]) => role !== undefined && roleIn(roleArn, ROLE) === role) ?? [];
  if (!who) throw new Refusal("forbidden", "The caller has assumed neither an AIP's role nor the operators'.");
  return { arn, aip: who === "operator" ? undefined : who };
}

function roleIn(arn: string, pattern: RegExp): string | undefined {
  return pattern.exec(arn)?.slice(1).join(":");
}

/** Restricts an AIP's request to that AIP, and refuses one that names another. */
export function confine<T extends object>(caller: Caller, request: T): T {
  if (caller.aip === undefined) return request;
  if ("aip" in request && request.aip !== undefined && request.aip !== caller.aip) {
    throw new Refusal("forbidden", `AIP ${caller.aip} may reach only its own batches and policies.`);
  }
  return { ...request, aip: caller.aip };
}
