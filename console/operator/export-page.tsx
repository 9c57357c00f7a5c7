import { type ReactNode, useState } from "react";
import { Link, useParams } from "wouter";
import type { ClaimAddress, ExportKind, HeldCheck, SrfExport, TrsExport } from "../../lib/contract/exports.ts";
import { grouped } from "../../lib/values/words.ts";
import { call, useCall } from "../api/call.ts";
import { download, linkTo } from "../api/transfers.ts";
import { laneName } from "../filer/lane-choice.tsx";
import { Confirm } from "../parts/confirm.tsx";
import { Downloads } from "../parts/downloads.tsx";
import { Field } from "../parts/fields.tsx";
import { Facts, Figures, Loaded, Note, Page, Section, Sentences } from "../parts/page.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { dollarsOf, timeOf } from "../parts/words.ts";

export function ExportPage(): ReactNode {
  const { kind, number } = useParams<{ kind: ExportKind; number: string }>();
  const address = { kind, number: Number(number) };
  return (
    <Page title={`Export ${kind}/${number}`} actions={<Link href="/exports">All exports</Link>}>
      <Loaded query={useCall("getExport", address)}>
        {({ export: made, files }) => (
          <>
            <Facts
              facts={{
                Made: timeOf(made.createdAt),
                By: made.by,
                From: made.from,
                To: made.to,
                File: made.fileName ?? "None, as nothing was due",
              }}
            />
            {made.kind === "srf" && <Void made={made} />}
            {made.kind === "srf" ? <SrfContents made={made} /> : <TrsContents made={made} />}
            <Section title="Files">
              <Downloads
                names={files.map(({ name }) => name)}
                onDownload={async (name) => download(linkTo((await call("getExport", address)).files, name))}
              />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Void({ made: { number, fileName, totalAmount, void: voided } }: { readonly made: SrfExport }): ReactNode {
  if (voided) {
    return (
      <Note type="warning">
        This export was voided on {timeOf(voided.at)} by {voided.by}, so its {dollarsOf(voided.amount)} fell due again.
        The reason given: {voided.reason}
      </Note>
    );
  }
  return (
    fileName !== null && (
      <Confirm
        button="Void this export"
        title={`Void export srf/${number}?`}
        confirm="Void it"
        dangerous
        onConfirm={(values) => call("voidExport", { number, reason: values("reason") })}
      >
        <p>
          Void it only if its file was never paid. Its {dollarsOf(totalAmount)} falls due again, and a later export pays
          it. <b>This cannot be undone.</b>
        </p>
        <Field label="Reason" name="reason" required maxLength={500} />
      </Confirm>
    )
  );
}

function TrsContents({ made }: { readonly made: TrsExport }): ReactNode {
  return (
    <>
      <Figures
        figures={[
          { label: "Total", value: dollarsOf(made.totalAmount) },
          { label: "Vouchers", value: grouped(made.vouchers) },
          { label: "Transactions", value: grouped(made.transactions) },
        ]}
      />
      <Sentences sentences={made.notices} />
    </>
  );
}

const CLAIM: readonly Column<ClaimAddress>[] = [
  { title: "AIP and year", cell: laneName },
  { title: "Policy", cell: ({ policy }) => policy },
  { title: "Claim", cell: ({ claim }) => claim },
];

/** Shows what an SRF export paid, or in a preview what it would pay. */
export function SrfContents({
  made,
  isPreview,
}: {
  readonly made: Omit<SrfExport, "number">;
  readonly isPreview?: boolean;
}): ReactNode {
  const { payments, changed, awaitingCorrection, held = [], released = [], attentionCount } = made;
  const checkColumns: Column<HeldCheck>[] = [
    ...CLAIM,
    { title: "Check", cell: ({ check, date }) => `${check} of ${date}` },
    { title: "Amount", dollars: ({ amount }) => amount },
    { title: "Repeats", cell: ({ repeats }) => `Claim ${repeats.claim} of ${repeats.policy}` },
  ];
  return (
    <>
      <Figures
        figures={[{ label: isPreview ? "Would be exported" : "Exported", value: dollarsOf(made.totalAmount) }]}
      />
      <Facts
        facts={{
          "Accepted for these dates": dollarsOf(made.ledgerAmount),
          "Exported before": dollarsOf(made.alreadyExported),
          "Held back": dollarsOf(made.heldAmount),
          "Due for other dates": dollarsOf(made.outsideDates),
        }}
      />
      <Table
        caption="Payments"
        showCaption
        rows={payments}
        empty="Nothing is due for these dates."
        columns={[
          { title: "AIP and year", cell: laneName },
          { title: "Checks", count: ({ checks }) => checks },
          { title: "Amount", dollars: ({ amount }) => amount },
        ]}
      />
      <Table
        caption="Held back, as each repeats a check of another claim"
        showCaption
        rows={held}
        keyOf={({ hold }) => hold}
        columns={[
          ...checkColumns,
          !isPreview && { title: "Release", cell: (check) => (check.release ? "Released" : <Release check={check} />) },
        ]}
      />
      <Table caption="Paid because an operator released them" showCaption rows={released} columns={checkColumns} />
      <Table
        caption="Claims that were lowered, withdrawn or moved after they were paid"
        showCaption
        rows={changed}
        columns={[
          ...CLAIM,
          { title: "Change", cell: ({ change }) => change },
          { title: "Exported", dollars: ({ exported }) => exported },
          { title: "Accepted", dollars: ({ accepted }) => accepted },
          { title: "Difference", dollars: ({ difference }) => difference },
        ]}
      />
      <Table
        caption="Escrow that awaits correction, and is not paid"
        showCaption
        rows={awaitingCorrection}
        columns={[...CLAIM, { title: "Amount", dollars: ({ amount }) => amount }]}
      />
      {attentionCount > changed.length + awaitingCorrection.length + held.length && (
        <Note>
          These are the first of {grouped(attentionCount)} that need attention. The export's attention file has them
          all.
        </Note>
      )}
      <Sentences sentences={made.notices} />
    </>
  );
}

function Release({ check: { hold, check, amount, repeats } }: { readonly check: HeldCheck }): ReactNode {
  const [isReleased, setReleased] = useState(false);
  const release = async (reason: string): Promise<void> => {
    await call("releaseCheck", { hold, reason });
    setReleased(true);
  };
  if (isReleased) return "Released";
  return (
    <Confirm
      button="Release"
      subject={`check ${check}`}
      look="link"
      title={`Release check ${check}?`}
      confirm="Release the check"
      dangerous
      onConfirm={(values) => release(values("reason"))}
    >
      <p>
        The next export that covers its date pays {dollarsOf(amount)}, although claim {repeats.claim} of policy{" "}
        {repeats.policy} has the same check. <b>A release cannot be undone.</b>
      </p>
      <Field label="Reason" name="reason" required maxLength={500} />
    </Confirm>
  );
}
