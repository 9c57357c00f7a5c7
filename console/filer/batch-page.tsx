import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { Link, Redirect, useParams } from "wouter";
import type { Batch, FileLink } from "../../lib/contract/resources.ts";
import { counted } from "../../lib/values/words.ts";
import { call, useCall } from "../api/call.ts";

import { useSession } from "../api/session.ts";
import { download, linkTo } from "../api/transfers.ts";
import { useOpenFile } from "../check/open-file.tsx";
import { Downloads } from "../parts/downloads.tsx";
import { Busy, Failure, Loaded, Note, Page, Section } from "../parts/page.tsx";
import { batchName, timeOf } from "../parts/words.ts";
import { type FindingSource, Findings } from "../results/findings.tsx";
import { Totals } from "../results/totals.tsx";
import { Verdict } from "../results/verdict.tsx";
import {
  addressOf,
  BatchLink,
  fetchResult,
  hasEnded,
  RESEND_FILE,
  StageProgress,
  useBatchAddress,
  useSummary,
} from "./batch-parts.tsx";

const AS_SENT = "The file as it was sent";

export function UploadPage(): ReactNode {
  const { uploadId } = useParams<{ uploadId: string }>();
  return (
    <Page title="Your file has arrived" lead="It will be judged whether or not you stay. Do not send it again.">
      <Loaded query={useCall("getUpload", { uploadId }, { refresh: () => 500 })}>
        {({ batch }) =>
          batch ? (
            <Redirect href={`/batches/${batchName(batch)}`} replace />
          ) : (
            <Busy doing="Waiting for its batch number" />
          )
        }
      </Loaded>
    </Page>
  );
}

export function BatchPage(): ReactNode {
  const address = useBatchAddress();
  const query = useCall("getBatch", address, {
    refresh: (latest) => (latest && hasEnded(latest.batch) ? false : 1000),
  });
  const batch = query.data?.batch;
  return (
    <Page
      title={`Batch ${batchName(address)}`}
      lead={batch && `${batch.name ?? "The file"} was received ${timeOf(batch.receivedAt)}.`}
      actions={batch && <Link href={`/batches/${batchName(address)}/receipt`}>Receipt</Link>}
    >
      <Loaded query={query}>
        {({ batch, files }) =>
          batch.state === "finished" ? (
            <Results batch={batch} names={files.map(({ name }) => name)} />
          ) : (
            <Unfinished batch={batch} />
          )
        }
      </Loaded>
    </Page>
  );
}

function Unfinished({ batch }: { readonly batch: Batch }): ReactNode {
  const { state, stage, failure, heldBy, abandoned } = batch;
  const remedy =
    useSession()?.role === "operator" ? (
      <Link href="/recovery">Go to recovery.</Link>
    ) : (
      "An operator will see to it. Do not send the file again."
    );
  if (abandoned) {
    return (
      <Note type="warning">
        An operator abandoned this batch on {timeOf(abandoned.at)}, so none of its records was accepted. Send them
        again. The reason given: {abandoned.reason}
      </Note>
    );
  }
  if (state === "failed") {
    return (
      <Note type="error">
        Winnow failed to judge this batch. The fault is not the file's, and nothing is lost. {remedy}
        <p>{failure}</p>
      </Note>
    );
  }
  if (heldBy !== undefined) {
    return (
      <Note type="warning">
        This batch waits for <BatchLink batch={{ ...batch, number: heldBy }} />, which failed. {remedy}
      </Note>
    );
  }
  return state === "waiting" ? <Busy doing="Waiting for the batch before it" /> : <StageProgress stage={stage} />;
}

function Results({ batch, names }: { readonly batch: Batch; readonly names: readonly string[] }): ReactNode {
  const [open, question] = useOpenFile();
  const mend = useMutation({
    mutationFn: () => fetchResult(batch, RESEND_FILE),
    onSuccess: (file) => open(file, { aip: batch.aip, year: batch.year }),
  });
  const freshLink = async (name: string): Promise<FileLink> =>
    name === AS_SENT
      ? call("getBatchUpload", addressOf(batch))
      : linkTo((await call("getBatch", addressOf(batch))).files, name);
  const source: FindingSource = {
    id: batchName(batch),
    read: (query) => call("listFindings", { ...addressOf(batch), ...query }),
  };
  return (
    <Loaded query={useSummary(batch)}>
      {(summary) => (
        <>
          {batch.changedRecords !== undefined && (
            <Note type="warning">
              A reprocessing has changed the verdicts of {counted(batch.changedRecords, "record")} in this batch, so
              these are not the results that were first given.
            </Note>
          )}
          <Verdict summary={summary}>
            {names.includes(RESEND_FILE) && summary.records.rejected + summary.records.escrow > 0 && (
              <div className="actions">
                <Button type="button" onClick={() => mend.mutate()}>
                  Mend the rejected records
                </Button>
              </div>
            )}
            {mend.isPending && <Busy doing={`Fetching ${RESEND_FILE}`} />}
            <Failure error={mend.error} />
          </Verdict>
          {question}
          <Findings summary={summary} source={source} />
          <Totals summary={summary} />
          <Section title="Result files">
            <Downloads names={[...names, AS_SENT]} onDownload={async (name) => download(await freshLink(name))} />
          </Section>
        </>
      )}
    </Loaded>
  );
}
