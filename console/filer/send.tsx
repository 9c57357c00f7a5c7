import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import type { Summary } from "../../lib/reports/summary.ts";
import { counted, grouped } from "../../lib/values/words.ts";
import { useSession } from "../api/session.ts";
import { Confirm } from "../parts/confirm.tsx";
import { Busy, Note } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";
import { sizeOf } from "../parts/words.ts";
import { type Parcel, sendFile, sending } from "./sending.ts";

interface SendProps extends Parcel {
  /** What a check or a dry run found in this file. */
  readonly checked?: Summary | undefined;
  readonly onSent?: () => void;
}

export function SendActions({ checked, onSent, ...asked }: SendProps): ReactNode {
  const session = useSession();
  const [, navigate] = useLocation();
  if (session?.role === undefined)
    return <span className="soft">Sign in to try this file against the ledger, or to submit it.</span>;
  const parcel = { ...asked, aip: session.role === "aip" ? undefined : asked.aip };
  const submit = async (): Promise<void> => {
    const from = location.pathname;
    const uploadId = await sendFile(parcel);
    if (uploadId === undefined) return;
    onSent?.();
    if (location.pathname === from) navigate(`/uploads/${uploadId}`);
  };
  return (
    <Confirm
      button="Submit"
      look="solid"
      title={`Submit ${asked.file.name}?`}
      confirm="Submit the file"
      onConfirm={() => void submit()}
    >
      <p>
        The file ({sizeOf(asked.file.size)}) becomes a batch, and its accepted records go into the ledger in place of
        any earlier ones with their keys. <b>A batch cannot be taken back.</b>
      </p>
      <p>
        {checked
          ? `When it was last checked, ${grouped(checked.records.accepted)} of ${counted(checked.records.sent, "record")} passed.`
          : "It has not been checked."}
      </p>
    </Confirm>
  );
}

/** Shows how the upload of this file goes, or of any file if none is named. */
export function SendProgress({ file }: { readonly file?: File | undefined }): ReactNode {
  const { file: sent, share, error, sentAs } = useStore(sending);
  if (share !== undefined) return <Busy doing={`Uploading ${sent?.name}`} share={share} />;
  if (file !== sent) return null;
  if (error)
    return (
      <Note type="error">{error.message} It is safe to send the file again from here: it cannot arrive twice.</Note>
    );
  return (
    sentAs && (
      <Note type="success">
        This file has been submitted. <Link href={`/uploads/${sentAs}`}>See its batch</Link>.
      </Note>
    )
  );
}
