// Each takes a safeguard away at the SDK boundary, as if it had never been written, to show that the auditor notices.

export const SABOTAGES = {
  /** The commit's write of the head loses its condition. */
  "unconditional-commit": ({ by, action, input }, perform) => {
    const isCommit = by === "commit" && action === "PutItem" && input.Item.pk === "lanes";
    return perform(isCommit ? { ...input, ConditionExpression: undefined } : input);
  },
  /** The items that a batch write leaves unprocessed are never looked at. */
  "ignored-unprocessed": ({ action }, perform) => {
    const reply = perform();
    return action === "BatchWriteItem" ? {} : reply;
  },
  /** Reads of the table are not asked to be consistent. */
  "stale-reads": ({ service, input }, perform) =>
    perform(service === "dynamo" ? { ...input, ConsistentRead: false } : input),
};
