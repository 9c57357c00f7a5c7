import { awsError } from "./cloud/errors.ts";

// Each takes a safeguard away, as if it had never been written, to show that the auditor notices. `says` is what it finds,
// `needs` is what every seed must then do, and `odds` are those of the faults that the safeguard is for.

const atBoundary = (tamper) => (cloud) => {
  cloud.tamper = tamper;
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
      const forget = (item) => ({ ...item, body: JSON.stringify({ ...JSON.parse(item.body), registers: {} }) });
      return { ...reply, Items: reply.Items.map(forget) };
    }),
  },
};
