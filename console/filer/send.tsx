import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { removedCount } from "../../lib/reports/removals.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { counted, grouped } from "../../lib/values/words.ts";
import { useSession } from "../api/session.ts";
import { noteSaved } from "../check/workspace.ts";
import { Confirm } from "../parts/confirm.tsx";
import { Busy, Note } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";
import { sizeOf } from "../parts/words.ts";
import { type Parcel, sendFile, sending } from "./sending.ts";

interface SendProps {
  readonly parcel: Parcel;
  /** What a check or a dry run found in this file. */
  readonly checked?: Summary | undefined;
}

/** Sends the file, and then goes to its results unless the user has gone elsewhere meanwhile. */
function useSend(parcel: Parcel): (dryRun: boolean) => undefined {
  const [, navigate] = useLocation();
  const send = async (dryRun: boolean): Promise<void> => {
    const from = location.pathname;
    const uploadId = await sendFile(parcel, dryRun);
    if (uploadId === undefined) return;
    if (!dryRun) noteSaved(parcel.file);
    if (location.pathname === from) navigate(`/${dryRun ? "dry-runs" : "uploads"}/${uploadId}`);
  };
  return (dryRun) => void send(dryRun);
}

export function SubmitButton({ parcel, checked }: SendProps): ReactNode {
  const send = useSend(parcel);
  const { file } = parcel;
  const { submitted } = useStore(sending);
  const removed = checked ? removedCount(checked) : 0;
  const look = checked?.status === "accepted" || checked?.dryRun ? "solid" : "outline";
  return (
    <Confirm
      button="Submit"
      look={look}
      title={`Submit ${file.name}?`}
      confirm="Submit the file"
      onConfirm={() => send(false)}
    >
      <p>
        The file ({sizeOf(file.size)}) becomes a batch, and its accepted records go into the ledger in place of any
        earlier ones with their keys. <b>A batch cannot be taken back.</b>
      </p>
      <p>
        {checked
          ? `When it was last checked, ${grouped(checked.records.accepted)} of ${counted(checked.records.sent, "record")} passed.`
          : "It has not been checked."}
        {checked &&
          !checked.dryRun &&
          " That check knew nothing of earlier batches. To be sure, try this version against the ledger first."}
        {removed > 0 && ` It would remove ${counted(removed, "earlier record")}.`}
        {submitted?.parcel.file === file && " You have already submitted this file once."}
      </p>
    </Confirm>
  );
}

export function SendActions({ parcel: asked, checked }: SendProps): ReactNode {
  const role = useSession()?.role;
  const parcel = { ...asked, aip: role === "aip" ? undefined : asked.aip };
  const send = useSend(parcel);
  if (role === undefined)
    return <span className="soft">Sign in to try this file against the ledger, or to submit it.</span>;
  return (
    <>
      <Button type="button" outline onClick={() => send(true)}>
        Try against the ledger
      </Button>
      <SubmitButton parcel={parcel} checked={checked} />
    </>
  );
}

/** Shows any upload that is under way, and what became of this file's. */
export function SendProgress({ file }: { readonly file: File }): ReactNode {
  const { file: latest, share, error, submitted, tried } = useStore(sending);
  const [path] = useLocation();
  if (share !== undefined) return <Busy doing={`Uploading ${latest?.name}`} share={share} />;
  if (error && file === latest)
    return (
      <Note type="error">
        {error.message} Send the file again from this page, which first looks for the earlier attempt.
      </Note>
    );
  if (submitted?.parcel.file === file) {
    return (
      <Note type="success">
        This file has been submitted. <Link href={`/uploads/${submitted.uploadId}`}>See its batch</Link>.
      </Note>
    );
  }
  const dryRun = `/dry-runs/${tried?.uploadId}`;
  return (
    tried?.parcel.file === file &&
    path !== dryRun && (
      <Note>
        This file has been tried against the ledger. <Link href={dryRun}>See the dry run</Link>.
      </Note>
    )
  );
}
