import { AREAS, FUNCTIONS } from "../../../lib/service/runtime/deployment.ts";
import { MINUTE, SECOND } from "./clock.ts";
import { awsError, BrokenLimit, connectionReset, limit, passingError } from "./errors.ts";
import { sdkRetries } from "./sdk.ts";

// The SDK boundary: every request of every function passes through here, and this is where most faults strike.

const TABLE_ACTIONS = {
  Get: "GetItem",
  Put: "PutItem",
  Delete: "DeleteItem",
  BatchGet: "BatchGetItem",
  BatchWrite: "BatchWriteItem",
};
const READS = new Set([
  "GetItem",
  "BatchGetItem",
  "Query",
  "GetObject",
  "HeadObject",
  "ListObjectsV2",
  "DescribeExecution",
]);
/** This is longer than any function may run. */
const FOR_EVER = 16 * MINUTE;

export function clientsFor(cloud, invocation) {
  const clientOf = (service) => {
    const withRetries = sdkRetries(cloud, invocation, cloud.clientOptions[service]);
    return {
      async send(command) {
        const name = command.constructor.name.replace(/Command$/, "");
        const request = { service, action: TABLE_ACTIONS[name] ?? name, input: command.input, by: invocation.name };
        // A slow twin is a function that is kept from running, so no timeout of its own hurries it.
        if (invocation.isTwin && cloud.dice.chance(0.3)) await invocation.wait(stallOf(cloud));
        return cloud.send(request, invocation, () => {
          const send = () => withRetries(() => exchange(cloud, invocation, request));
          const delay = cloud.delayOf(request);
          return delay > 0 ? invocation.wait(delay).then(send) : send();
        });
      },
    };
  };
  return { dynamo: clientOf("dynamo"), s3: clientOf("s3"), sfn: clientOf("sfn"), events: clientOf("events") };
}

function stallOf({ dice }) {
  return dice.between(SECOND, dice.pick([20 * SECOND, 3 * MINUTE]));
}

/** One try at a request. A request that is on its way lands even if its sender has died or stopped waiting. */
function exchange(cloud, invocation, request) {
  const { service } = request;
  const patience = cloud.clientOptions[service].requestHandler?.socketTimeout ?? FOR_EVER;
  const failAfter = (milliseconds, error) => invocation.wait(milliseconds).then(() => Promise.reject(error));
  const timeOut = () => failAfter(patience, passingError("TimeoutError"));
  const outage = cloud.outageOf(service);
  if (outage?.isSilent || cloud.fault("hang")) return timeOut();
  const delay = cloud.fault("stall") ? stallOf(cloud) : cloud.latencyOf(service);
  if (outage) return failAfter(delay, passingError("ServiceUnavailable", 503));
  if (cloud.fault("reset")) return failAfter(delay, connectionReset());
  if (delay < patience) return invocation.wait(delay, () => deliver(cloud, invocation, request));
  // The bytes are on their way, so the sender may use their buffer again.
  const { Body } = request.input;
  const late = Body === undefined ? request : { ...request, input: { ...request.input, Body: Buffer.from(Body) } };
  if (!invocation.isDead) cloud.clock.after(delay, () => unheard(() => perform(cloud, late)));
  return timeOut();
}

function unheard(land) {
  try {
    land();
  } catch {
    // Nobody is listening for the answer.
  }
}

function deliver(cloud, invocation, request) {
  // The SDK has run out of tries at this one.
  if (invocation.isUnlucky && cloud.fault("throttle"))
    throw awsError(
      "ThrottlingException",
      `The request failed, as ${request.service === "dynamo" ? "the table" : request.service} throttled it.`,
    );
  const apply = () => perform(cloud, request);
  if (READS.has(request.action)) return apply();
  if (cloud.fault("crashBefore")) return invocation.kill("Runtime.ExitError");
  const reply = apply();
  if (cloud.fault("crashAfter")) return invocation.kill("Runtime.ExitError");
  if (!cloud.fault("lostReply")) return reply;
  // The SDK sends it again, a little later, or has run out of tries.
  if (!invocation.isUnlucky || cloud.dice.chance(0.7))
    return invocation.wait(cloud.dice.between(10, 5 * SECOND), apply);
  throw awsError("TimeoutError");
}

function perform(cloud, request) {
  const { service, action, input, by } = request;
  cloud.meter.requests++;
  try {
    limit(isGranted(FUNCTIONS[by], request), `${by} is not granted ${action} on ${input.Key ?? "this"}.`);
    return cloud.tamper(request, (sent = input) => cloud[service][action](sent));
  } catch (error) {
    cloud.demand(!(error instanceof BrokenLimit), error.message);
    throw error;
  }
}

function isGranted(needs, { service, action, input }) {
  if (service === "dynamo") return needs.table.includes(action);
  if (service === "events") return needs.announces;
  if (service === "sfn") {
    const machines = action === "StartExecution" ? needs.starts : needs.describes;
    return machines?.some((machine) => (input.stateMachineArn ?? input.executionArn).includes(machine));
  }
  // IAM grants s3:ListBucket for a whole bucket.
  if (action === "ListObjectsV2") {
    return [...(needs.reads ?? []), ...(needs.lists ?? [])].some((area) => AREAS[area].bucket === input.Bucket);
  }
  const areas = READS.has(action) ? needs.reads : needs.writes;
  return areas?.some((area) => AREAS[area].bucket === input.Bucket && input.Key.startsWith(AREAS[area].prefix));
}
