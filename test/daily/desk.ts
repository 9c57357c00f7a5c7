/** What an AIP does day by day, on the simulated cloud. */
export async function tryFile(caller, content, request = {}) {
  const { uploadId, ...target } = await caller.call("createDryRun", { length: Buffer.byteLength(content), ...request });
  caller.put(target, content);
  const dryRun = await caller.poll("getDryRun", { uploadId }, ({ state }) => ["finished", "failed"].includes(state));
  return { ...dryRun, files: caller.download(dryRun.files) };
}

export async function statementOf(caller, what, request = {}) {
  const { taskId } = await caller.call("startStatement", { what, ...request });
  const task = await caller.poll("getStatement", { taskId }, ({ state }) => state !== "running");
  return { ...task, files: caller.download(task.files) };
}

/** Reads every page, three records at a time. */
export async function outstandingOf(caller, request = {}) {
  const records = [];
  let cursor = null;
  do {
    const page = await caller.call("listOutstanding", { limit: 3, ...request, cursor: cursor ?? undefined });
    records.push(...page.records);
    cursor = page.cursor;
  } while (cursor);
  return records;
}

export const linesOf = (text) => text.split(/\r?\n/).filter(Boolean);
