import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useParams } from "wouter";
import type { DryRun } from "../../lib/contract/books.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { call, useCall } from "../api/call.ts";
import { ask } from "../api/engine.ts";
import { queries } from "../api/session.ts";
import { download, fetchFile, linkTo } from "../api/transfers.ts";
import { LineEditor, PendingEdits } from "../check/line-editor.tsx";
import { workspace } from "../check/workspace.ts";
import { Downloads } from "../parts/downloads.tsx";
import { Busy, Loaded, Note, Page, Section } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";
import { type FindingSource, Findings } from "../results/findings.tsx";
import { Totals } from "../results/totals.tsx";
import { Verdict } from "../results/verdict.tsx";
import { StageProgress } from "./batch-parts.tsx";
import { SendProgress, SubmitButton } from "./send.tsx";
import { sending } from "./sending.ts";

const hasEnded = (run: DryRun | undefined): boolean => run?.state === "finished" || run?.state === "failed";

export function DryRunPage(): ReactNode {
  const { uploadId } = useParams<{ uploadId: string }>();
  const query = useCall("getDryRun", { uploadId }, { refresh: (latest) => !hasEnded(latest) && 1000 });
  return (
    <Page
      title="Tried against the ledger"
      lead="This is a dry run. The file is judged as a batch would be, but nothing is stored and it takes no number."
    >
      <Loaded query={query}>
        {({ state, stage, failure, files }) => {
          if (state === "finished") return <Results uploadId={uploadId} names={files.map(({ name }) => name)} />;
          if (state === "failed") return <Note type="error">The dry run failed. {failure}</Note>;
          return state === "waiting" ? <Busy doing="Waiting for the file" /> : <StageProgress stage={stage} />;
        }}
      </Loaded>
    </Page>
  );
}

function Results({ uploadId, names }: { readonly uploadId: string; readonly names: readonly string[] }): ReactNode {
  const { tried } = useStore(sending);
  const { file, result, edits } = useStore(workspace);
  const parcel = tried?.uploadId === uploadId ? tried.parcel : undefined;
  const isInWorkspace = result !== undefined && parcel?.file === file;
  const freshLink = async (name: string): Promise<DryRun["files"][number]> =>
    linkTo((await call("getDryRun", { uploadId })).files, name);
  const fetchOnce = (name: string): Promise<File> =>
    queries.ensureQueryData({
      queryKey: ["dry run", uploadId, name],
      queryFn: async () => fetchFile(await freshLink(name)),
    });
  const query = useQuery({
    queryKey: ["summary", uploadId],
    queryFn: async (): Promise<Summary> => JSON.parse(await (await fetchOnce("summary.json")).text()),
  });
  const source: FindingSource = {
    id: uploadId,
    read: async (asked) => ask("findFindings", { ...asked, file: await fetchOnce("findings.csv") }),
  };
  return (
    <Loaded query={query}>
      {(summary) => (
        <>
          <Verdict summary={summary} forecast>
            {parcel && !(isInWorkspace && edits.size > 0) && (
              <div className="actions">
                <SubmitButton parcel={parcel} checked={summary} />
              </div>
            )}
            {parcel && <SendProgress file={parcel.file} />}
          </Verdict>
          <Findings
            summary={summary}
            source={source}
            extra={(finding) => isInWorkspace && <LineEditor finding={finding} format={summary.format ?? ""} />}
          />
          <Totals summary={summary} />
          <Section title="Result files">
            <Downloads names={names} onDownload={async (name) => download(await freshLink(name))} />
          </Section>
          {isInWorkspace && <PendingEdits />}
        </>
      )}
    </Loaded>
  );
}
