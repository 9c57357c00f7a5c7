import type { ReactNode } from "react";
import { Link } from "wouter";
import { useSession } from "../api/session.ts";
import { AIP_INPUT, Field, FileDrop, YEAR_INPUT } from "../parts/fields.tsx";
import { Note, Page } from "../parts/page.tsx";
import { Store, useStore } from "../parts/store.ts";
import { sizeOf } from "../parts/words.ts";
import { SendActions, SendProgress } from "./send.tsx";

const form = new Store<{ readonly file?: File; readonly aip: string; readonly year: string }>({ aip: "", year: "" });

export function SubmitPage(): ReactNode {
  const { file, aip, year } = useStore(form);
  const isOperator = useSession()?.role === "operator";
  const isValid = new RegExp(`^(?:${AIP_INPUT.pattern})?/(?:${YEAR_INPUT.pattern})?$`).test(`${aip}/${year}`);
  const lead = (
    <>
      Send a batch as it is. To see its findings first, <Link href="/check">check it in your browser</Link>.
    </>
  );
  return (
    <Page title="Submit a file" lead={lead}>
      <div className={file && "compact"}>
        <FileDrop
          label="Batch file"
          hint="Nothing is sent until you say so."
          onFiles={([chosen]) => form.update({ file: chosen })}
        />
      </div>
      {file && (
        <div className="card">
          <h2>{file.name}</h2>
          <p className="soft">{sizeOf(file.size)}</p>
          <div className="fields">
            {isOperator && (
              <Field
                label="AIP Code"
                hint="By default, the file's"
                value={aip}
                onChange={(event) => form.update({ aip: event.target.value })}
                {...AIP_INPUT}
              />
            )}
            <Field
              label="Year"
              hint="By default, the file's"
              value={year}
              onChange={(event) => form.update({ year: event.target.value })}
              {...YEAR_INPUT}
            />
          </div>
          {isValid ? (
            <div className="actions">
              <SendActions parcel={{ file, aip: aip.toUpperCase() || undefined, year: Number(year) || undefined }} />
            </div>
          ) : (
            <Note type="warning">An AIP Code has two letters or digits, and a year has four digits.</Note>
          )}
          <SendProgress file={file} />
        </div>
      )}
    </Page>
  );
}
