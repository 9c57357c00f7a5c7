import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import type { ExportKind, ExtractSelection } from "../../lib/contract/exports.ts";
import { call, finished, useCall } from "../api/call.ts";
import { Confirm } from "../parts/confirm.tsx";
import { Choice, Field, type FormValues, Tick } from "../parts/fields.tsx";
import { Badge, Loaded, Page, Section, Sentences } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Table } from "../parts/table.tsx";
import { timeOf } from "../parts/words.ts";
import { NewSrfExport } from "./new-srf-export.tsx";
import { SrfSettingsSection } from "./srf-settings.tsx";

export function ExportsPage(): ReactNode {
  return (
    <Page
      title="Exports"
      lead="Winnow writes files in Treasury's formats from what stands accepted. It sends them nowhere."
    >
      <Section
        title="Escrow payments (SRF)"
        lead="Each accepted escrow check is paid by one export, and never again unless that export is voided."
      >
        <NewSrfExport />
        <History kind="srf" />
      </Section>
      <SrfSettingsSection />
      <Section title="Collections (TRS)" actions={<NewExtract />}>
        <History kind="trs" />
        <Schedules />
      </Section>
    </Page>
  );
}

function History({ kind }: { readonly kind: ExportKind }): ReactNode {
  const caption = `${kind.toUpperCase()} exports so far`;
  return (
    <Paged
      of={caption}
      queryKey={["listExports", kind]}
      read={(cursor) => call("listExports", { kind, limit: 10, cursor })}
    >
      {({ exports, notices = [] }) => (
        <>
          <Sentences sentences={notices} />
          <Table
            caption={caption}
            showCaption
            rows={exports}
            empty={`No ${kind.toUpperCase()} export has been made.`}
            columns={[
              {
                title: "Export",
                cell: ({ number }) => <Link href={`/exports/${kind}/${number}`}>{`${kind}/${number}`}</Link>,
              },
              { title: "Made", cell: ({ createdAt }) => <time>{timeOf(createdAt)}</time> },
              { title: "From", cell: ({ from }) => <time>{from}</time> },
              { title: "To", cell: ({ to }) => <time>{to}</time> },
              { title: "Count", count: ({ totalCount }) => totalCount },
              { title: "Total", dollars: ({ totalAmount }) => totalAmount },
              exports.some((each) => each.void) && {
                title: "Status",
                cell: (each) => each.void && <Badge tone="bad">Void</Badge>,
              },
            ]}
          />
        </>
      )}
    </Paged>
  );
}

function NewExtract(): ReactNode {
  const [, navigate] = useLocation();
  const make = async (values: FormValues): Promise<void> => {
    const selection: ExtractSelection = {
      type: values("type") as ExtractSelection["type"],
      from: values("from") || undefined,
      to: values("to") || undefined,
      alcs: values("alcs")
        .split(/[\s,]+/)
        .filter(Boolean),
      pii: values("pii") !== "",
    };
    const { result } = await finished("export-trs", await call("startTrsExport", { selection }));
    navigate(`/exports/trs/${result.number}`);
  };
  return (
    <Confirm button="Make an extract" title="Make a TRS extract" confirm="Make the extract" onConfirm={make}>
      <p>An extract copies what stands accepted, and changes nothing. A field that is left empty selects all.</p>
      <Choice
        label="Content"
        name="type"
        options={[
          ["summary-and-detail", "Summary and detail"],
          ["summary", "Summary"],
          ["detail", "Detail"],
        ]}
      />
      <Field label="First business date" name="from" type="date" />
      <Field label="Last business date" name="to" type="date" />
      <Field label="Agency Location Codes" name="alcs" hint="Part them with commas." />
      <Tick label="Include personal data" name="pii" />
    </Confirm>
  );
}

function Schedules(): ReactNode {
  return (
    <Loaded query={useCall("listDefinitions", {})}>
      {({ definitions }) => (
        <Table
          caption="Extracts that are made on a schedule"
          showCaption
          rows={definitions}
          columns={[
            { title: "Name", cell: ({ name }) => name },
            { title: "How often", cell: ({ frequency }) => frequency },
            { title: "Content", cell: ({ type }) => type },
            { title: "Personal data", cell: ({ pii }) => (pii ? "Included" : "Left out") },
          ]}
        />
      )}
    </Loaded>
  );
}
