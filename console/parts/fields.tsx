import { Button } from "@trussworks/react-uswds";
import { type ComponentProps, type ReactNode, useEffect, useId, useState } from "react";
import { useSearchParams } from "wouter";

interface Labelled {
  readonly label: string;
  readonly hint?: string;
}

function Labelling({ id, label, hint, children }: Labelled & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label className="usa-label" htmlFor={id}>
        {label}
      </label>
      {children}
      {hint && (
        <span className="usa-hint" id={`${id}-hint`}>
          {hint}
        </span>
      )}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  const id = useId();
  return (
    <Labelling id={id} label={label} hint={hint}>
      <input id={id} className="usa-input" autoComplete="off" aria-describedby={hint && `${id}-hint`} {...input} />
    </Labelling>
  );
}

type Options = readonly (string | readonly [value: string, words: string])[];

export function Choice(props: Labelled & ComponentProps<"select"> & { readonly options: Options }): ReactNode {
  const { label, hint, options, ...select } = props;
  const id = useId();
  return (
    <Labelling id={id} label={label} hint={hint}>
      <select id={id} className="usa-select" aria-describedby={hint && `${id}-hint`} {...select}>
        {options.map((option) => {
          const [value, words] = typeof option === "string" ? [option, option] : option;
          return (
            <option key={value} value={value}>
              {words}
            </option>
          );
        })}
      </select>
    </Labelling>
  );
}

export function Tick({ label, ...input }: Pick<Labelled, "label"> & ComponentProps<"input">): ReactNode {
  const id = useId();
  return (
    <div className="usa-checkbox">
      <input id={id} className="usa-checkbox__input" type="checkbox" {...input} />
      <label className="usa-checkbox__label" htmlFor={id}>
        {label}
      </label>
    </div>
  );
}

export const AIP_INPUT = { pattern: "[A-Za-z0-9]{2}", title: "Two letters or digits", maxLength: 2, size: 4 } as const;
export const YEAR_INPUT = { pattern: "[1-9][0-9]{3}", title: "Four digits", inputMode: "numeric", size: 6 } as const;

/** Gives the trimmed value of a form's field by its name, or "" if it has none. */
export type FormValues = (name: string) => string;

export function valuesOf(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  return (name) => String(data.get(name) ?? "").trim();
}

interface FormProps {
  readonly submit: string;
  readonly busy?: boolean;
  readonly onSubmit: (values: FormValues) => void;
  readonly children: ReactNode;
}

/** A row of fields with one button. */
export function Form({ submit, busy = false, onSubmit, children }: FormProps): ReactNode {
  return (
    <form
      className="fields"
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) onSubmit(valuesOf(event.currentTarget));
      }}
    >
      {children}
      <Button type="submit" aria-disabled={busy}>
        {submit}
      </Button>
    </form>
  );
}

/** Keeps a choice in the page's address, so that a link or a reload shows the same thing. */
export function useParameter(name: string): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value: string): void => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParameters(next, { replace: true });
  };
  return [parameters.get(name) ?? "", set];
}

/** Follows a text once the user has paused in typing it. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(setSettled, 250, text);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

interface FileDropProps extends Labelled {
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
}

/** The input covers the whole area unseen, so the browser itself takes the drop, the click and the keys. */
export function FileDrop({ label, hint, multiple, onFiles }: FileDropProps): ReactNode {
  const id = useId();
  const [isOver, setOver] = useState(false);
  return (
    <div className={isOver ? "drop over" : "drop"}>
      <label htmlFor={id}>{label}</label>
      <span id={`${id}-hint`}>
        Drop {multiple ? "them" : "it"} here, or <u>choose from a folder</u>. {hint}
      </span>
      <input
        id={id}
        type="file"
        multiple={multiple}
        aria-describedby={`${id}-hint`}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // Without this, choosing the same file again after editing it would do nothing.
          currentTarget.value = "";
          if (files.length > 0) onFiles(files);
        }}
      />
    </div>
  );
}
