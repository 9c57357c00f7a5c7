import { Button } from "@trussworks/react-uswds";
import pMap from "p-map";
import { type ReactNode, useState } from "react";
import type { ReferenceSnapshot, TaskResults, UploadTarget } from "../../lib/contract/resources.ts";
import { counted } from "../../lib/values/words.ts";
import { call, finished, useCall, useChange } from "../api/call.ts";
import { ask } from "../api/engine.ts";
import { upload } from "../api/transfers.ts";
import { Confirm, Dialog } from "../parts/confirm.tsx";
import { Field, FileDrop } from "../parts/fields.tsx";
import { Empty, Facts, Failure, Loaded, Note, Page, Section, Sentences } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { sizeOf, timeOf } from "../parts/words.ts";
import { ReferenceHistory } from "./reference-history.tsx";

const EXPIRY_MARGIN_MS = 6 * 60_000;

export function ReferencePage(): ReactNode {
  return (
    <Page
      title="Reference tables"
      lead="A batch is judged by the snapshot of tables and layout files that was in force when it arrived."
    >
      <Section title="In force">
        <Loaded query={useCall("getReference", {})}>
          {({ snapshot }) =>
            snapshot ? (
              <Snapshot snapshot={snapshot} />
            ) : (
              <Empty>No table is loaded, so the rules that look values up are reported as not checked.</Empty>
            )
          }
        </Loaded>
        <Load />
      </Section>
      <ReferenceHistory />
      <Suspensions />
    </Page>
  );
}

function Snapshot({
  snapshot: { id, loadedAt, loadedBy, tables, layouts },
}: {
  readonly snapshot: ReferenceSnapshot;
}): ReactNode {
  return (
    <>
      <Facts
        facts={{
          Snapshot: <code>{id}</code>,
          Loaded: timeOf(loadedAt),
          By: loadedBy,
        }}
      />
      <Table
        caption="Tables in force"
        rows={tables}
        columns={[
          { title: "Table", cell: ({ code }) => code },
          { title: "Year", cell: ({ year }) => year ?? "All" },
          { title: "Rows", count: ({ rows }) => rows },
          { title: "From", cell: ({ files }) => files.join(", ") },
          { title: "Change", cell: ({ code, year }) => <Remove name={code} year={year ?? undefined} /> },
        ]}
        keyOf={({ code, year }) => `${code} ${year}`}
      />
      <Table
        caption="Layout files in force"
        rows={layouts}
        keyOf={(name) => name}
        columns={[
          { title: "Layout file", cell: (name) => name },
          { title: "Change", cell: (name) => <Remove name={name} /> },
        ]}
      />
    </>
  );
}

function Remove({ name, year }: { readonly name: string; readonly year?: number | undefined }): ReactNode {
  const subject = year === undefined ? name : `${name} for ${year}`;
  return (
    <Confirm
      button="Remove"
      subject={subject}
      look="link"
      title={`Remove ${subject}?`}
      confirm="Remove it"
      dangerous
      onConfirm={() => call("removeReference", { name, year })}
    >
      <p>Batches that arrive from now on are judged without it. You can put the present snapshot back afterwards.</p>
    </Confirm>
  );
}

async function load(files: readonly File[]): Promise<TaskResults["load-reference"]> {
  const lengths = files.map(({ name, size }) => ({ name, length: size }));
  let offer = await call("createReferenceLoad", { files: lengths });
  const { taskId } = offer;
  const send = async (file: File, index: number): Promise<void> => {
    // A file may wait behind large ones for longer than its address lasts.
    const left = Date.parse((offer.uploads[index] as UploadTarget).expiresAt) - Date.now();
    if (left < EXPIRY_MARGIN_MS) offer = await call("createReferenceLoad", { files: lengths, taskId });
    await upload(offer.uploads[index] as UploadTarget, file);
  };
  await pMap(files, send, { concurrency: 4 });
  return (await finished("load-reference", await call("startReferenceLoad", { taskId }))).result;
}

function Load(): ReactNode {
  const [loaded, setLoaded] = useState<TaskResults["load-reference"]>();
  const sorting = useChange((files: File[]) => ask("referenceToSend", files));
  const chosen = sorting.data;
  return (
    <div className="compact">
      <FileDrop
        label="Load tables and layout files"
        multiple
        hint="No other kind of file is sent."
        onFiles={sorting.mutate}
      />
      <Failure error={sorting.error} />
      {loaded && (
        <Note type="success">
          Snapshot <code>{loaded.snapshot.id}</code> was loaded.
          <Sentences sentences={[...loaded.changes, ...loaded.notices]} />
        </Note>
      )}
      {chosen && (
        <Dialog
          title={`Load ${counted(chosen.files.length, "file")}?`}
          confirm="Load them"
          onClose={sorting.reset}
          onConfirm={async () => setLoaded(await load(chosen.files))}
        >
          <p>
            Batches that arrive from now on are judged by these. The other tables stay, and earlier batches keep their
            verdicts.
          </p>
          <Sentences
            sentences={[...chosen.files.map(({ name, size }) => `${name}, ${sizeOf(size)}`), ...chosen.notices]}
          />
        </Dialog>
      )}
    </div>
  );
}

function Suspensions(): ReactNode {
  const resume = useChange((type: string) => call("resume", { type }));
  const suspend = (
    <Confirm
      button="Suspend a record type"
      title="Suspend a record type"
      confirm="Suspend it"
      dangerous
      onConfirm={(values) => call("suspend", { type: values("type") })}
    >
      <p>
        Every AIP's records of this type are rejected in batches that arrive until you resume it. They must then be sent
        again.
      </p>
      <Field label="Record type" name="type" required maxLength={64} hint="Such as P20A" />
    </Confirm>
  );
  return (
    <Section title="Suspensions" actions={suspend}>
      <Failure error={resume.error} />
      <Loaded query={useCall("listSuspensions", {})}>
        {({ suspended }) => (
          <Table
            caption="Suspended record types"
            rows={suspended}
            empty="No record type is suspended."
            columns={[
              { title: "Record type", cell: (type) => type },
              {
                title: "Change",
                cell: (type) => (
                  <Button type="button" unstyled aria-label={`Resume ${type}`} onClick={() => resume.mutate(type)}>
                    Resume
                  </Button>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
