import { takeInWaiting } from "../../lib/service/recovery/waiting-uploads.ts";
import { deadlineIn } from "../../lib/service/runtime/deadline.ts";
import { FUNCTIONS, VARIABLES } from "../../lib/service/runtime/deployment.ts";
import { awsError } from "./cloud/errors.ts";
import { keysOf } from "./situations.ts";

// Each takes a safeguard away, as if it had never been written, to show that the auditor notices. `says` is what it finds,
// `needs` is what every seed must then do, and `odds` are those of the faults that the safeguard is for. Where no seed is
// large enough to need the safeguard, `situation` names the one that is played instead.

const atBoundary = (tamper) => (cloud) => {
  cloud.tamper = tamper;
};

function intercept(cloud, matches, handle) {
  cloud.send = (request, invocation, send) => (matches(request) ? handle(invocation, send) : send());
}

const queries = ({ input }, pk) => input.ExpressionAttributeValues?.[":pk"] === pk;
const withBody = (item, change) => ({ ...item, body: JSON.stringify({ ...JSON.parse(item.body), ...change }) });

/** A function's deadline never comes, because its clock stands still. */
const withNoDeadline = (name) => (cloud) => {
  cloud.surround = (runtime, invocation) => {
    const begun = runtime.now();
    return invocation.name === name ? { ...runtime, now: () => begun } : runtime;
  };
};

/** A step's share of a lane has no limit. */
const withNoShare =
  (...names) =>
  (cloud) => {
    const environment = { ...cloud.environment, [VARIABLES.stepEntries]: "999999999" };
    cloud.surround = (runtime, { name }) => (names.includes(name) ? { ...runtime, environment } : runtime);
  };

/** Nothing catches the error of a matching request, so it ends the function and whatever else that was doing. */
const unguarded = (matches) => (cloud) =>
  intercept(cloud, matches, (invocation, send) =>
    send().catch((error) => {
      if (error.name !== "Broken") throw error;
      invocation.kill(error.name);
      return new Promise(() => undefined);
    }),
  );

/** A function awaits each read of S3 before it begins the next. */
const readingInTurn = (name) => (cloud) => {
  const lastRead = new WeakMap();
  intercept(
    cloud,
    ({ by, action }) => by === name && action === "GetObject",
    (invocation, send) => {
      const read = (lastRead.get(invocation) ?? Promise.resolve()).then(send, send);
      lastRead.set(invocation, read);
      return read;
    },
  );
};

export const SABOTAGES = {
  /** The commit's write of the head loses its condition. */
  "unconditional-commit": {
    says: /Invariant [12]/,
    odds: { twin: 0.8 },
    apply: atBoundary(({ by, action, input }, perform) => {
      const isCommit = by === "commit" && action === "PutItem" && input.Item.pk === "lanes";
      return perform(isCommit ? { ...input, ConditionExpression: undefined } : input);
    }),
  },
  /** The items that a batch write leaves unprocessed are never looked at. */
  "ignored-unprocessed": {
    says: /Invariant 7|lost an entry/,
    odds: { unprocessed: 0.4 },
    apply: atBoundary(({ action }, perform) => {
      const reply = perform();
      return action === "BatchWriteItem" ? {} : reply;
    }),
  },
  /** Reads of the table are not asked to be consistent. */
  "stale-reads": {
    says: /Invariant [12]|fault-free/,
    odds: { stale: 0.6 },
    apply: atBoundary(({ service, input }, perform) =>
      perform(service === "dynamo" ? { ...input, ConsistentRead: false } : input),
    ),
  },
  /** Intake does not look for what the sender stored earlier. */
  "event-order": {
    says: /was stored before/,
    apply: atBoundary(({ by, input }, perform) =>
      by === "intake" && input.ExpressionAttributeValues?.[":pk"] === "awaited" ? { Items: [] } : perform(),
    ),
  },
  /** A throttle that the table throws is taken for any other error. */
  "unknown-throttles": {
    says: /lost its work to one request.*throttled/,
    apply: atBoundary(({ service }, perform) => {
      try {
        return perform();
      } catch (error) {
        throw service === "dynamo" && error.name === "ThrottlingException" ? awsError("Error", error.message) : error;
      }
    }),
  },
  /** A body that is cut off is taken for any other error. */
  "unknown-resets": {
    says: /lost its work to one request.*cut/,
    apply: atBoundary(({ action }, perform) => {
      const reply = perform();
      if (action !== "GetObject") return reply;
      const read = reply.Body.transformToByteArray;
      return {
        Body: { transformToByteArray: () => read().catch(({ message }) => Promise.reject(new Error(message))) },
      };
    }),
  },
  /** The SDK's clients have no timeouts. */
  "no-timeouts": {
    says: /lost its work to one request.*Timedout/,
    apply(cloud) {
      const bare = Object.entries(cloud.clientOptions).map(([service, { maxAttempts }]) => [service, { maxAttempts }]);
      cloud.clientOptions = Object.fromEntries(bare);
    },
  },
  /** A step gets three more tries after a fault that passes, as it does after any error. */
  "impatient-steps": {
    says: /needs an operator/,
    odds: { throttle: 0.15 },
    apply(cloud) {
      const { stepRetries } = cloud;
      cloud.stepRetries = (name) => stepRetries(name).slice(-1);
    },
  },
  /** Only a restore looks at the journal, so nothing else notices that the table was put back in time. */
  "unchecked-journal": {
    says: /Invariant [19]/,
    needs: "restores",
    apply: atBoundary(({ by, action, input }, perform) =>
      action === "ListObjectsV2" && input.Prefix.startsWith("journal/") && by !== "restore" ? {} : perform(),
    ),
  },
  /** A restore puts back records, but not ledger entries. */
  "unrestored-entries": {
    says: /Invariant [247]/,
    needs: "restores",
    apply: atBoundary(({ by, action }, perform) => (by === "restore" && action === "BatchWriteItem" ? {} : perform())),
  },
  /** An export does not read what earlier ones have paid. */
  "forgotten-registers": {
    says: /Invariant 9.*more than it ever stood at/,
    needs: "exports",
    apply: atBoundary(({ by, input }, perform) => {
      const reply = perform();
      if (by !== "export-srf" || input.ExpressionAttributeValues?.[":pk"] !== "exports/srf") return reply;
      return { ...reply, Items: reply.Items.map((item) => withBody(item, { registers: {} })) };
    }),
  },
  /** The sweep takes each waiting upload for the only one of its sender, and so takes them in by ID, several at once. */
  "unordered-sweep": {
    says: /was stored before/,
    situation: "backlog",
    apply: atBoundary((request, perform) => {
      const reply = perform();
      if (request.by !== "sweep" || !queries(request, "awaited")) return reply;
      return { ...reply, Items: reply.Items.map((item) => withBody(item, { sender: item.sk })) };
    }),
  },
  "endless-sweep": { says: /sweep ran out of time/, situation: "backlog", apply: withNoDeadline("sweep") },
  "endless-replay": { says: /api ran out of time/, situation: "backlog", apply: withNoDeadline("api") },
  /** The sweep takes in uploads, up to its deadline, before it looks at any lane. */
  "uploads-first": {
    says: /YY.2027 died, and a sweep did not notice/,
    situation: "backlog",
    apply(cloud) {
      const begun = new WeakSet();
      intercept(
        cloud,
        (request) => request.by === "sweep" && queries(request, "lanes"),
        async (invocation, send) => {
          if (begun.has(invocation)) return send();
          begun.add(invocation);
          await takeInWaiting(deadlineIn(FUNCTIONS.sweep.seconds - 30));
          return send();
        },
      );
    },
  },
  "unguarded-uploads": {
    says: /an upload of YY was left waiting/,
    situation: "unreadable upload",
    apply: unguarded(({ by }) => by === "sweep"),
  },
  /** For the sweep no time passes between its tries at an upload, so it counts none, and never lets the upload go. */
  "unreleased-upload": {
    says: /the runbook does not bring the service to rest/,
    situation: "unreadable upload",
    apply(cloud) {
      const begun = new Date(cloud.clock.now);
      cloud.surround = (runtime, { name }) => (name === "sweep" ? { ...runtime, now: () => begun } : runtime);
    },
  },
  "unguarded-sweep": {
    says: /YY.2027 died, and a sweep did not notice/,
    situation: "unreadable lane",
    apply: unguarded(({ by }) => by === "sweep"),
  },
  "unguarded-replay": {
    says: /YY.2027 is still held after a replay/,
    situation: "unreadable lane",
    apply: unguarded(({ by }) => by === "api"),
  },
  "serial-merge": { says: /report ran out of time/, situation: "many shards", apply: readingInTurn("report") },
  "serial-facts": { says: /gather ran out of time/, situation: "many shards", apply: readingInTurn("gather") },
  "unpaged-tasks": {
    says: /export-srf ran out of time.*audit ran out of time/s,
    situation: "large lane",
    apply: withNoShare("audit", "export-srf"),
  },
  "unpaged-books": { says: /report ran out of time/, situation: "large lane", apply: withNoShare("report") },
  /** The audit makes a request for each entry, one after another. */
  "single-keys": {
    says: /audit ran out of time/,
    situation: "large lane",
    apply: atBoundary(({ by, action, input }, perform) => {
      if (by !== "audit" || action !== "BatchGetItem") return perform();
      const [[table, asked]] = Object.entries(input.RequestItems);
      const [first, ...rest] = asked.Keys;
      const reply = perform({ RequestItems: { [table]: { ...asked, Keys: [first] } } });
      return { ...reply, UnprocessedKeys: { [table]: { ...asked, Keys: rest } } };
    }),
  },
  /** An export takes a lost entry for any other error, and not for the trouble of one lane. */
  "unguarded-export": {
    says: /Invariant 9: YY.2027 K1 claim 1 was paid only 0.00/,
    situation: "damaged lane",
    apply: atBoundary((request, perform) => {
      const reply = perform();
      if (request.by !== "export-srf" || request.action !== "BatchGetItem") return reply;
      if (Object.values(reply.Responses).flat().length < keysOf(request).length) throw new Error("An entry is lost.");
      return reply;
    }),
  },
};
