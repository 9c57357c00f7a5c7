import { laneName } from "../../lib/ledger/lane.ts";
import { YEAR } from "./records.ts";

// Under random faults a sweep or a replay may achieve nothing. Where the trouble is known to be another's, it must.

/** After a sweep, each run of an AIP whose execution died must be marked as failed, and each of its uploads numbered. */
export function auditSweep({ cloud, witness, uploads }, aip) {
  for (const { status, input } of cloud.sfn.executions.values()) {
    const { run } = JSON.parse(input);
    if (status !== "ABORTED" || run?.aip !== aip) continue;
    const isNoticed = witness.run(run).failure !== undefined;
    cloud.demand(isNoticed, `Invariant 8: an execution of ${laneName(run)} died, and a sweep did not notice.`);
  }
  const numbered = new Set(cloud.dynamo.items("batches/").map(({ body }) => JSON.parse(body).uploadId));
  const isWaiting = uploads.some(({ sender, uploadId }) => sender === aip && !numbered.has(uploadId));
  cloud.demand(!isWaiting, `Invariant 8: an upload of ${aip} was left waiting by a sweep.`);
}

/** Some time after a replay of all, each of an AIP's uploads must be a finished batch. */
export function auditReplay({ cloud, witness, uploads }, aip) {
  const lane = laneName({ aip, year: YEAR });
  const isFree = witness.heads.get(lane).live.committed === uploads.filter(({ sender }) => sender === aip).length;
  cloud.demand(isFree, `Invariant 4: ${lane} is still held after a replay of all.`);
}
