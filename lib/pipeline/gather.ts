import pMap from "p-map";
import { Refusal } from "../core/refusal.ts";
import { getJson, putJson } from "../storage/object-store.ts";
import { answerFacts } from "./answer-facts.ts";
import type { Job, Ports } from "./job.ts";
import { regroup } from "./regroup.ts";
import { RemarkSet } from "./remarks.ts";
import { type Gathered, readPlan, type ShardDependencies, workFiles } from "./work/files.ts";

/**
 * Runs between validate and balance, and works out what no shard can know alone: repeated keys, the answers to questions about
 * other policies, and which policies must be settled together. Returns the number of shards to balance.
 */
export async function gather(job: Job, { work }: Ports): Promise<{ shards: number }> {
  const files = workFiles(job);
  const plan = await readPlan(work, job);
  const dependencies = await pMap(
    plan.shards,
    (_, shard) => getJson<ShardDependencies>(work, files.dependencies(shard)),
    {
      concurrency: 16,
    },
  );
  const remarks = new RemarkSet();
  for (const shard of dependencies) remarks.add(shard);

  let gathered: Gathered;
  try {
    const answers = await answerFacts(work, job, dependencies);
    gathered = { ...remarks.toRemarks(), answers, ...(await regroup(work, job, plan, dependencies, answers)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const refusal = { code: error.code, message: error.message };
    gathered = { refusal, notChecked: [], notices: [], answers: [], moved: [], linked: [] };
  }
  await putJson(work, files.gathered, gathered);
  return { shards: gathered.answers.length + gathered.linked.length };
}
