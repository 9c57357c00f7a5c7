import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { OutstandingRecord, OutstandingTotals } from "../../lib/contract/books.ts";
import type { Lane } from "../../lib/contract/resources.ts";
import { counted, grouped } from "../../lib/values/words.ts";
import { call, statement } from "../api/call.ts";
import { download, fetchFile, linkTo } from "../api/transfers.ts";
import { useOpenFile } from "../check/open-file.tsx";
import { Dialog } from "../parts/confirm.tsx";
import { Field, Form, Tick } from "../parts/fields.tsx";
import { Badge, Busy, Failure, Figures, Note, Page } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Table } from "../parts/table.tsx";
import { dollarsOf, someDollars } from "../parts/words.ts";
import { BatchLink, RESEND_FILE } from "./batch-parts.tsx";
import { WithLane } from "./lane-choice.tsx";

export function OutstandingPage(): ReactNode {
  return (
    <Page
      title="Outstanding"
      lead="These records were rejected, and have not been accepted, deleted or dismissed since."
    >
      <WithLane>{(lane) => <Outstanding lane={lane} />}</WithLane>
    </Page>
  );
}

function Outstanding({ lane: { aip, year } }: { readonly lane: Lane }): ReactNode {
  const [policy, setPolicy] = useState("");
  const [dismissing, setDismissing] = useState<OutstandingRecord>();
  const request = { aip, year, policy: policy || undefined, limit: 50 };
  return (
    <>
      <Paged
        of="outstanding records"
        queryKey={["listOutstanding", request]}
        read={(cursor?: string) => call("listOutstanding", { ...request, cursor })}
        refresh={(latest) => latest?.totals === null && 2000}
      >
        {({ totals, records }) => {
          if (totals === null) return <Busy doing="Working out what is outstanding" />;
          if (totals.records === 0) return <Note type="success">Nothing is outstanding.</Note>;
          return (
            <>
              <Summary aip={aip} year={year} totals={totals} />
              <Form submit="Find" onSubmit={(values) => setPolicy(values("policy"))}>
                <Field label="Only this policy" name="policy" defaultValue={policy} maxLength={200} />
              </Form>
              <Records records={records} onDismiss={setDismissing} />
            </>
          );
        }}
      </Paged>
      {dismissing && <Dismissal record={dismissing} onClose={() => setDismissing(undefined)} />}
    </>
  );
}

function Summary({
  aip,
  year,
  totals,
}: Pick<Lane, "aip" | "year"> & { readonly totals: OutstandingTotals }): ReactNode {
  const [open, question] = useOpenFile();
  const take = useMutation({
    async mutationFn({ name, toMend }: { name: string; toMend?: boolean }) {
      const link = linkTo((await statement({ what: "outstanding", aip, year })).files, name);
      if (toMend) open(await fetchFile(link), { aip, year });
      else download(link);
    },
  });
  const types = Object.entries(totals.byType).map(([type, { records, dollars }]) =>
    [`${grouped(records)} ${type}`, someDollars(dollars) && `(${dollarsOf(dollars)})`].join(" ").trim(),
  );
  return (
    <div className="card">
      <Figures
        figures={[
          { label: "Records outstanding", value: grouped(totals.records), tone: "bad" },
          {
            label: `Escrow awaiting correction, in ${counted(totals.escrow.records, "claim")}`,
            value: dollarsOf(totals.escrow.dollars),
            tone: "mixed",
          },
        ]}
      />
      <p className="soft">{types.join(" · ")}</p>
      <div className="actions">
        <Button type="button" onClick={() => take.mutate({ name: RESEND_FILE, toMend: true })}>
          Mend them here
        </Button>
        {[RESEND_FILE, "outstanding.csv"].map((name) => (
          <Button key={name} type="button" outline onClick={() => take.mutate({ name })}>
            Download {name}
          </Button>
        ))}
      </div>
      <p className="soft">
        The check in your browser knows nothing of earlier batches. Once the records are open, choose “Try against the
        ledger” to see and mend every fault.
      </p>
      {take.isPending && <Busy doing="Gathering the records" />}
      <Failure error={take.error} />
      {question}
    </div>
  );
}

function Records({
  records,
  onDismiss,
}: {
  readonly records: readonly OutstandingRecord[];
  readonly onDismiss: (record: OutstandingRecord) => void;
}): ReactNode {
  const why = ({ verdict, reasons }: OutstandingRecord): ReactNode => (
    <>
      {verdict === "K" && <Badge tone="mixed">Escrow recorded</Badge>}
      {reasons.map(({ rule, message }) => (
        <span key={rule} className="prose">
          {message} <Link href={`/rules/${rule}`}>{rule}</Link>
        </span>
      ))}
    </>
  );
  const dismiss = (record: OutstandingRecord): ReactNode => (
    <Button
      type="button"
      unstyled
      aria-label={`Dismiss line ${record.line} of batch ${record.batch}`}
      onClick={() => onDismiss(record)}
    >
      Dismiss
    </Button>
  );
  return (
    <Table
      caption="Outstanding records"
      rows={records}
      empty="None of them matches."
      columns={[
        { title: "Policy", cell: ({ policy }) => policy },
        { title: "Type", cell: ({ recordType }) => recordType },
        { title: "Why", cell: why },
        { title: "Amount", dollars: ({ amount }) => amount },
        { title: "Days", count: ({ ageDays }) => ageDays },
        { title: "Batch", cell: ({ aip, year, batch }) => <BatchLink batch={{ aip, year, number: batch }} /> },
        { title: "Line", count: ({ line }) => line },
        { title: "Remove", cell: dismiss },
      ]}
    />
  );
}

function Dismissal({
  record,
  onClose,
}: {
  readonly record: OutstandingRecord;
  readonly onClose: () => void;
}): ReactNode {
  const { aip, year, batch, policy, recordType, key, amount } = record;
  return (
    <Dialog
      title={`Dismiss this ${recordType}?`}
      confirm="Dismiss it"
      dangerous
      onClose={onClose}
      onConfirm={(values) => {
        const selection = values("whole") ? { policy } : { batch, policy, recordType, key };
        return call("dismiss", { aip, year, ...selection, reason: values("reason") });
      }}
    >
      <p>
        The {recordType} {key} of policy {policy}
        {amount && `, for ${dollarsOf(amount)},`} stays rejected, and leaves this list and the file to resend.{" "}
        <b>It comes back only if it is sent and rejected again.</b>
      </p>
      <Field label="Reason" name="reason" required maxLength={500} />
      {policy && <Tick label="Dismiss every outstanding record of this policy" name="whole" />}
    </Dialog>
  );
}
