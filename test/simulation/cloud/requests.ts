import { AREAS, FUNCTIONS } from "../../../lib/service/runtime/deployment.ts";
import { MINUTE, SECOND } from "./clock.ts";
import { awsError, BrokenLimit, limit } from "./errors.ts";

// The SDK boundary: every request of every function passes through here, and this is where most faults strike.

const TABLE_ACTIONS = { Get: "GetItem", Put: "PutItem", Delete: "DeleteItem", BatchWrite: "BatchWriteItem" };
const READS = new Set(["GetItem", "Query", "GetObject", "HeadObject", "DescribeExecution"]);

export function clientsFor(cloud, invocation) {
  const clientOf = (service) => ({
    send(command) {
      const name = command.constructor.name.replace(/Command$/, "");
      return send(cloud, invocation, { service, action: TABLE_ACTIONS[name] ?? name, input: command.input });
    },
  });
  return Object.fromEntries(["dynamo", "s3", "sfn", "events"].map((service) => [service, clientOf(service)]));
}

function send(cloud, invocation, request) {
  const { dice } = cloud;
  const isStalled = invocation.isTwin ? dice.chance(0.3) : cloud.fault("stall");
  const delay = isStalled ? dice.between(SECOND, dice.pick([20 * SECOND, 3 * MINUTE])) : dice.between(1, 20);
  // A request that is on its way lands even if its sender has died since.
  return invocation.wait(delay, () => deliver(cloud, invocation, { ...request, by: invocation.name }));
}

function deliver(cloud, invocation, request) {
  if (cloud.fault("throttle")) throw awsError("ThrottlingException");
  const apply = () => perform(cloud, request);
  if (READS.has(request.action)) return apply();
  if (cloud.fault("crashBefore")) return invocation.kill("Runtime.ExitError");
  const reply = apply();
  if (cloud.fault("crashAfter")) return invocation.kill("Runtime.ExitError");
  if (!cloud.fault("lostReply")) return reply;
  // The SDK sends it again, a little later, or has run out of tries.
  if (cloud.dice.chance(0.7)) return invocation.wait(cloud.dice.between(10, 5 * SECOND), apply);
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
  const areas = READS.has(action) ? needs.reads : needs.writes;
  return areas?.some((area) => AREAS[area].bucket === input.Bucket && input.Key.startsWith(AREAS[area].prefix));
}
