import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useParams } from "wouter";
import type { Batch, BatchAddress, Stage } from "../../lib/contract/resources.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { call } from "../api/call.ts";
import { fetchFile, linkTo } from "../api/transfers.ts";
import { Badge, Busy } from "../parts/page.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { batchName, timeOf } from "../parts/words.ts";
import { STATUSES } from "../results/verdict.tsx";

export const STAGES: Readonly<Record<Stage, string>> = {
  split: "Reading the file",
  validate: "Checking each record",
  balance: "Balancing claims",
  report: "Writing the results",
  commit: "Recording what was accepted",
};

export const RESEND_FILE = "resend.txt";

export function StageProgress({ stage = "split" }: { readonly stage: Stage | undefined }): ReactNode {
  const stages = Object.keys(STAGES);
  return <Busy doing={STAGES[stage]} share={(stages.indexOf(stage) + 0.5) / stages.length} />;
}

export const hasEnded = ({ state }: Batch): boolean => state === "finished" || state === "abandoned";

/** A list is read again often while any of it moves, and seldom otherwise. */
export function refreshOf(latest: { readonly batches: readonly Batch[] } | undefined): number {
  return latest?.batches.some((batch) => !hasEnded(batch)) ? 2000 : 20_000;
}

export function useBatchAddress(): BatchAddress {
  const { aip, year, number } = useParams<Record<keyof BatchAddress, string>>();
  return { aip, year: Number(year), number: Number(number) };
}

export const addressOf = ({ aip, year, number }: BatchAddress): BatchAddress => ({ aip, year, number });

export async function fetchResult(address: BatchAddress, name: string): Promise<File> {
  return fetchFile(linkTo((await call("getBatch", addressOf(address))).files, name));
}

export async function readSummary(address: BatchAddress): Promise<Summary> {
  return JSON.parse(await (await fetchResult(address, "summary.json")).text());
}

export function useSummary(batch: Batch): UseQueryResult<Summary> {
  return useQuery({ queryKey: ["summary", batchName(batch)], queryFn: () => readSummary(batch) });
}

export function BatchLink({ batch }: { readonly batch: BatchAddress }): ReactNode {
  return <Link href={`/batches/${batchName(batch)}`}>{batchName(batch)}</Link>;
}

export function BatchBadge({ batch: { state, status, heldBy } }: { readonly batch: Batch }): ReactNode {
  if (state === "finished" && status) return <Badge tone={STATUSES[status].tone}>{STATUSES[status].words}</Badge>;
  if (state === "failed") return <Badge tone="bad">Failed</Badge>;
  if (state === "abandoned") return <Badge tone="plain">Abandoned</Badge>;
  if (heldBy !== undefined) return <Badge tone="mixed">Held by batch {heldBy}</Badge>;
  return <Badge tone="moving">{state === "waiting" ? "Waiting" : "Being judged"}</Badge>;
}

export const BATCH_COLUMNS: readonly Column<Batch>[] = [
  { title: "Batch", cell: (batch) => <BatchLink batch={batch} /> },
  { title: "Status", cell: (batch) => <BatchBadge batch={batch} /> },
  { title: "Received", cell: ({ receivedAt }) => <time>{timeOf(receivedAt)}</time> },
];

export function BatchTable({
  batches,
  empty,
}: {
  readonly batches: readonly Batch[];
  readonly empty: ReactNode;
}): ReactNode {
  return (
    <Table
      caption="Batches"
      rows={batches}
      empty={empty}
      columns={[
        ...BATCH_COLUMNS,
        { title: "File", cell: ({ name }) => name },
        { title: "Sent", count: ({ records }) => records?.sent },
        { title: "Accepted", count: ({ records }) => records?.accepted },
        { title: "Not accepted", count: ({ records }) => records && records.sent - records.accepted },
      ]}
    />
  );
}
