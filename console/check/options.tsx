import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { counted } from "../../lib/values/words.ts";
import { useSession } from "../api/session.ts";
import { AIP_INPUT, Field, FileDrop, Form, YEAR_INPUT } from "../parts/fields.tsx";
import { useStore } from "../parts/store.ts";
import { checkAgain, setOptions, workspace } from "./workspace.ts";

export function Options(): ReactNode {
  const { aip, year, received, reference } = useStore(workspace).options;
  const chooseReference = (files: readonly File[]): void => {
    setOptions({ reference: files });
    void checkAgain();
  };
  const set = [aip, year, received, reference.length > 0 && counted(reference.length, "reference file")].filter(
    Boolean,
  );
  return (
    <details className="card">
      <summary>
        <span>Options</span> <span className="count">{set.join(" · ")}</span>
      </summary>
      <Form
        key={`${aip} ${year}`}
        submit="Apply"
        onSubmit={(values) => {
          const named = { aip: values("aip").toUpperCase() || undefined, year: Number(values("year")) || undefined };
          setOptions({ ...named, received: values("received") || undefined });
          void checkAgain();
        }}
      >
        {useSession()?.role !== "aip" && (
          <Field label="AIP Code" name="aip" defaultValue={aip} hint="By default, the file's" {...AIP_INPUT} />
        )}
        <Field label="Year" name="year" defaultValue={year} hint="By default, the file's" {...YEAR_INPUT} />
        <Field label="As if received on" name="received" type="date" defaultValue={received} hint="By default, today" />
      </Form>
      <FileDrop
        label="Your own tables and layout files"
        multiple
        hint="They take the place of those in force."
        onFiles={chooseReference}
      />
      {reference.length > 0 && (
        <p>
          {reference.map(({ name }) => name).join(", ")}{" "}
          <Button type="button" unstyled onClick={() => chooseReference([])}>
            Stop using these
          </Button>
        </p>
      )}
    </details>
  );
}
