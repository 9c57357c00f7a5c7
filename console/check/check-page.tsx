import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useEffect, useRef } from "react";
import type { Summary } from "../../lib/reports/summary.ts";
import { counted } from "../../lib/values/words.ts";
import { ask, startEngine, stopEngine } from "../api/engine.ts";
import { hasCode } from "../api/problem.ts";
import { save } from "../api/transfers.ts";
import { SendActions, SendProgress } from "../filer/send.tsx";
import { sending } from "../filer/sending.ts";
import { Downloads } from "../parts/downloads.tsx";
import { FileDrop } from "../parts/fields.tsx";
import { Busy, Failure, Note, Page, Section } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";
import { formatName, sizeOf } from "../parts/words.ts";
import { Findings } from "../results/findings.tsx";
import { Totals } from "../results/totals.tsx";
import { errorsOf, Verdict } from "../results/verdict.tsx";
import { TOO_LARGE_FOR_BROWSER } from "../worker/protocol.ts";
import { LineEditor, PendingEdits } from "./line-editor.tsx";
import { NeedsHistory } from "./needs-history.tsx";
import { useOpenFile } from "./open-file.tsx";
import { Options } from "./options.tsx";
import { Repairs } from "./repairs.tsx";
import { checkAgain, downloadFile, makeRepairs, type Result, undoMending, workspace } from "./workspace.ts";

export function CheckPage(): ReactNode {
  const { file, progress, error, result } = useStore(workspace);
  const [open, question] = useOpenFile();
  const outcome = useRef<HTMLDivElement>(null);
  const isBusy = progress !== undefined;
  useEffect(() => void startEngine(), []);
  // The button that began a check is gone by its end, so the focus moves to what it found.
  useEffect(() => {
    if (file && !isBusy) outcome.current?.focus({ preventScroll: true });
    if (isBusy) scrollTo(0, 0);
  }, [file, isBusy]);

  return (
    <Page
      title="Check a file"
      lead="The file is checked in your browser, by the rules that judge a submission. It is sent nowhere."
    >
      <div className={file && "compact"}>
        <FileDrop
          label={file ? "Check another file" : "Batch file"}
          hint={file ? undefined : "It may be PASS, DAS, eDAS, SRF or TRS, plain or in a zip or gzip archive."}
          onFiles={([chosen]) => open(chosen as File)}
        />
      </div>
      {question}
      {!file && <Options />}
      {progress && (
        <div className="card">
          <Busy {...progress} />
          <Button type="button" outline onClick={stopEngine}>
            Stop
          </Button>
        </div>
      )}
      <div ref={outcome} tabIndex={-1} className="focused">
        {file && !isBusy && (
          <>
            <Failure error={error} />
            {result ? (
              <Results file={file} result={result} />
            ) : (
              <Unchecked file={file} tooLarge={hasCode(error, TOO_LARGE_FOR_BROWSER)} />
            )}
          </>
        )}
      </div>
      {!isBusy && <PendingEdits />}
    </Page>
  );
}

function NextSteps({ file, summary }: { readonly file: File; readonly summary?: Summary }): ReactNode {
  const { earlier, edits, options } = useStore(workspace);
  if (edits.size > 0) return <p className="soft">Check the file again before you download or send it.</p>;
  return (
    <>
      <SendActions parcel={{ file, aip: options.aip, year: options.year }} checked={summary} />
      {earlier.length > 0 && (
        <>
          <Button type="button" outline onClick={downloadFile}>
            Download the mended file
          </Button>
          <Button type="button" unstyled onClick={undoMending}>
            Undo the last mending
          </Button>
        </>
      )}
    </>
  );
}

function Unchecked({ file, tooLarge }: { readonly file: File; readonly tooLarge: boolean }): ReactNode {
  return (
    <>
      <div className="card">
        <h2>{file.name} was not checked</h2>
        {tooLarge && (
          <p>
            Try it against the ledger, which takes a file of any usual size and stores nothing. Or check it on your own
            machine with <code>winnow check</code>.
          </p>
        )}
        <div className="actions">
          {!tooLarge && (
            <Button type="button" onClick={checkAgain}>
              Check again
            </Button>
          )}
          <NextSteps file={file} />
        </div>
        <SendProgress file={file} />
      </div>
      <Options />
    </>
  );
}

function Comparison({ before, after }: { readonly before: Summary; readonly after: Summary }): ReactNode {
  const causesOf = ({ findings }: Summary): number[] =>
    findings.rules.filter((rule) => rule.severity === "error" && !rule.consequence).map(({ rule }) => rule);
  const fresh = causesOf(after).filter((rule) => !causesOf(before).includes(rule));
  return (
    <Note type={fresh.length > 0 || after.refusal ? "warning" : "success"}>
      Before this mending, {counted(errorsOf(before, false), "error")} needed mending and{" "}
      {counted(before.records.accepted, "record")} passed.
      {fresh.length > 0 && ` It broke ${counted(fresh.length, "rule")} that held before: ${fresh.join(", ")}.`}
    </Note>
  );
}

function Results({ file, result }: { readonly file: File; readonly result: Result }): ReactNode {
  const { id, summary, files, notices, basis } = result;
  const { before, mendings, earlier } = useStore(workspace);
  const lastTried = useStore(sending).tried?.parcel.file;
  const { format, batch } = summary;
  const about = [file.name, sizeOf(file.size), format && `${formatName(format)}, ${batch.aip}/${batch.year}`];
  return (
    <>
      <Verdict summary={summary} forecast>
        <p className="soft">
          <b>{about.filter(Boolean).join(" · ")}.</b> This check knows nothing of earlier batches, so a record that
          depends on one may fare differently against the ledger. {basis}
        </p>
        <div className="actions">
          {format === "pass" && summary.findings.rules.length > 0 && !mendings && (
            <Button type="button" onClick={() => makeRepairs()}>
              Make the certain repairs
            </Button>
          )}
          <NextSteps file={file} summary={summary} />
        </div>
        <SendProgress file={file} />
      </Verdict>
      {lastTried !== undefined && lastTried !== file && earlier.includes(lastTried) && (
        <Note type="warning">
          You have mended the file since its dry run. What the dry run found against earlier batches cannot show in this
          check, so try it against the ledger again.
        </Note>
      )}
      {before && <Comparison before={before} after={summary} />}
      {mendings && <Repairs mendings={mendings} />}
      <Findings
        key={id}
        summary={summary}
        source={{ id, read: (query) => ask("findFindings", { ...query, file: files.get("findings.csv") as Blob }) }}
        extra={(finding) => <LineEditor finding={finding} format={format ?? ""} />}
      />
      <NeedsHistory format={format} />
      <Totals summary={summary} notices={notices} />
      <Section title="Result files">
        <Downloads names={summary.files} onDownload={(name) => save(name, files.get(name) as Blob)} />
      </Section>
      <div className="section">
        <Options />
      </div>
    </>
  );
}
