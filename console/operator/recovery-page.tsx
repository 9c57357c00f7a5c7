import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useState } from "react";
import type { Audit, Batch } from "../../lib/contract/resources.ts";
import { counted } from "../../lib/values/words.ts";
import { call, finished, useChange } from "../api/call.ts";
import { addressOf, BATCH_COLUMNS, refreshOf, STAGES } from "../filer/batch-parts.tsx";
import { laneName } from "../filer/lane-choice.tsx";
import { Dialog } from "../parts/confirm.tsx";
import { Field } from "../parts/fields.tsx";
import { Busy, Failure, Note, Page, Section, Sentences } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Table } from "../parts/table.tsx";
import { batchName, timeOf } from "../parts/words.ts";

export function RecoveryPage(): ReactNode {
  const [abandoning, setAbandoning] = useState<Batch>();
  const [done, setDone] = useState("");
  const replay = useChange(async (batch: Batch | undefined) => {
    setDone("");
    if (batch) {
      await call("replayBatch", addressOf(batch));
      return setDone(`A replay of ${batchName(batch)} was asked for.`);
    }
    const { batches, waitingUploads } = await call("replayAll", {});
    const started =
      batches.length > 0 ? `These are under way: ${batches.map(batchName).join(", ")}.` : "No batch needed a replay.";
    setDone(waitingUploads ? `${started} ${counted(waitingUploads, "upload")} could not be taken in yet.` : started);
  });
  const remedies = (batch: Batch): ReactNode =>
    batch.heldBy === undefined && (
      <div className="actions">
        <Button type="button" unstyled aria-label={`Replay ${batchName(batch)}`} onClick={() => replay.mutate(batch)}>
          Replay
        </Button>
        <Button type="button" unstyled aria-label={`Abandon ${batchName(batch)}`} onClick={() => setAbandoning(batch)}>
          Abandon
        </Button>
      </div>
    );
  return (
    <Page
      title="Recovery"
      lead="A failed batch holds up the later ones of its AIP and year. A replay is always safe: the batch keeps its number and received time, and nothing counts twice."
      actions={
        <Button type="button" onClick={() => replay.mutate(undefined)}>
          Replay all
        </Button>
      }
    >
      <Failure error={replay.error} />
      {done && <Note type="success">{done}</Note>}
      <Paged
        of="unfinished batches"
        queryKey={["listBatches", "unfinished"]}
        read={(cursor?: string) => call("listBatches", { unfinished: true, cursor })}
        refresh={refreshOf}
      >
        {({ batches }) => (
          <Table
            caption="Unfinished batches"
            rows={batches}
            keyOf={batchName}
            empty="Every batch has finished."
            columns={[
              ...BATCH_COLUMNS,
              { title: "What happened", cell: (batch) => <span className="prose">{storyOf(batch)}</span> },
              { title: "Remedy", cell: remedies },
            ]}
          />
        )}
      </Paged>
      {abandoning && (
        <Dialog
          title={`Abandon batch ${batchName(abandoning)}?`}
          confirm="Abandon the batch"
          dangerous
          onClose={() => setAbandoning(undefined)}
          onConfirm={async (values) => {
            await call("abandonBatch", { ...addressOf(abandoning), reason: values("reason") });
            setDone(`Batch ${batchName(abandoning)} was abandoned.`);
          }}
        >
          <p>
            None of the records in {abandoning.name ?? "its file"} will be accepted, and {abandoning.aip} must send them
            again. The later batches of {laneName(abandoning)} will be judged without them.{" "}
            <b>This cannot be undone.</b>
          </p>
          <Field label="Reason" name="reason" required maxLength={1000} hint="The AIP sees this." />
        </Dialog>
      )}
      <AuditSection />
    </Page>
  );
}

function storyOf({ state, stage, attempt, startedAt, failure, heldBy }: Batch): string {
  if (state === "waiting")
    return heldBy ? `It goes on once batch ${heldBy} is replayed or abandoned.` : "It waits its turn.";
  const place = `${stage ? STAGES[stage] : "Starting"}, attempt ${attempt ?? 1}`;
  return `${place}${startedAt ? `, begun ${timeOf(startedAt)}` : ""}. ${failure ?? ""}`;
}

function AuditSection(): ReactNode {
  const audit = useChange(async (): Promise<Audit> => (await finished("audit", await call("startAudit", {}))).result);
  const start = (
    <Button type="button" outline aria-disabled={audit.isPending} onClick={() => audit.isPending || audit.mutate()}>
      Run the audit
    </Button>
  );
  return (
    <Section
      title="Audit"
      lead="The audit adds up the whole ledger afresh, and compares it with what the batches reported. It changes nothing."
      actions={start}
    >
      {audit.isPending && <Busy doing="Auditing" />}
      <Failure error={audit.error} />
      {audit.data?.clean && (
        <Note type="success">The audit found no difference in {counted(audit.data.lanes.length, "lane")}.</Note>
      )}
      {audit.data?.lanes
        .filter(({ differenceCount }) => differenceCount > 0)
        .map((lane) => (
          <Note key={laneName(lane)} type="error">
            {laneName(lane)} has {counted(lane.differenceCount, "difference")}.
            <Sentences sentences={lane.differences} />
          </Note>
        ))}
    </Section>
  );
}
