import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Batch } from "../../lib/contract/resources.ts";
import { useCall } from "../api/call.ts";
import { Facts, Loaded, Note, Page } from "../parts/page.tsx";
import { batchName, formatName, timeOf } from "../parts/words.ts";
import { RecordTypes } from "../results/totals.tsx";
import { Verdict } from "../results/verdict.tsx";
import { BatchBadge, useBatchAddress, useSummary } from "./batch-parts.tsx";

export function ReceiptPage(): ReactNode {
  const address = useBatchAddress();
  const actions = (
    <>
      <Link href={`/batches/${batchName(address)}`}>Back to the batch</Link>
      <Button type="button" onClick={() => print()}>
        Print
      </Button>
    </>
  );
  return (
    <Page
      title={`Receipt for batch ${batchName(address)}`}
      lead="Issued by Winnow, which is independent of USDA."
      actions={actions}
    >
      <Loaded query={useCall("getBatch", address)}>
        {({ batch }) => (
          <>
            <Facts
              facts={{
                Submitter: batch.aip,
                Year: batch.year,
                Batch: batch.number,
                File: batch.name,
                Received: timeOf(batch.receivedAt),
                "Upload ID": batch.uploadId,
                Status: <BatchBadge batch={batch} />,
              }}
            />
            {batch.state === "finished" ? (
              <Outcome batch={batch} />
            ) : (
              <Note>This shows only that the file was received. None of its records has been accepted.</Note>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Outcome({ batch }: { readonly batch: Batch }): ReactNode {
  return (
    <Loaded query={useSummary(batch)}>
      {(summary) => (
        <>
          <Verdict summary={summary} />
          <RecordTypes summary={summary} />
          <Facts
            facts={{
              Format: summary.format && formatName(summary.format),
              "Rule set": summary.batch.ruleSet,
              "Reference snapshot": summary.batch.reference ?? "None loaded",
              "Checksum of summary.json": summary.checksums?.["summary.json"],
            }}
          />
        </>
      )}
    </Loaded>
  );
}
