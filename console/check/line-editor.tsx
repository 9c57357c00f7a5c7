import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useEffect, useId, useRef } from "react";
import { useLocation } from "wouter";
import { counted } from "../../lib/values/words.ts";
import { ask } from "../api/engine.ts";
import { Badge, Failure } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";
import type { ShownFinding } from "../results/finding.tsx";
import type { Line } from "../worker/lines.ts";
import { checkAgain, editLine, workspace } from "./workspace.ts";

type Place = readonly [start: number, end: number];

/** Finds the value at fault in its line: by its number where pipes part the fields, and otherwise by what it holds. */
function placeOfFault(text: string, { field, received }: ShownFinding, format: string): Place {
  const cells = text.split("|");
  const cell = cells[field - 1];
  if (format === "pass" && cell !== undefined && (!received || cell === received)) {
    const start = cells.slice(0, field - 1).reduce((sum, { length }) => sum + length + 1, 0);
    return [start, start + cell.length];
  }
  const start = received ? text.indexOf(received) : -1;
  const isOnlyOne = start >= 0 && start === text.lastIndexOf(received as string);
  return isOnlyOne ? [start, start + (received as string).length] : [text.length, text.length];
}

/** Mends the line of a finding, or a line that belongs with it, since a claim's fault may lie in any of its records. */
export function LineEditor({
  finding,
  format,
}: {
  readonly finding: ShownFinding;
  readonly format: string;
}): ReactNode {
  const { line, policy } = finding;
  const { file, edits } = useStore(workspace);
  const opener = useRef<HTMLButtonElement>(null);
  const reading = useMutation({ mutationFn: () => ask("readLines", { file: file as File, format, line, policy }) });
  if (line <= 0) return null;
  const [own, ...related] = reading.data ?? [];
  const close = (): void => {
    reading.reset();
    opener.current?.focus();
  };
  return (
    <div className="editor">
      <div className="actions">
        <Button
          type="button"
          unstyled
          ref={opener}
          aria-expanded={own !== undefined}
          onClick={() => (own ? close() : reading.mutate())}
        >
          Mend line {line}
        </Button>
        {!own && edits.has(line) && <Badge tone="moving">Mended, not yet checked</Badge>}
      </div>
      <Failure error={reading.error} />
      {own && (
        <>
          <LineBox {...own} select={placeOfFault(edits.get(line) ?? own.text, finding, format)} onDone={close} />
          <p className="usa-hint">Enter closes this. Shift and Enter starts another line.</p>
          {related.length > 0 && (
            <details>
              <summary>{format === "pass" ? "Other lines of this policy" : "The lines around it"}</summary>
              {related.map((each) => (
                <LineBox key={each.line} {...each} onDone={close} />
              ))}
            </details>
          )}
        </>
      )}
    </div>
  );
}

/** Each keystroke goes straight to the workspace, so leaving the screen loses none. */
function LineBox({
  line,
  text,
  select,
  onDone,
}: Line & { readonly select?: Place; readonly onDone: () => void }): ReactNode {
  const edited = useStore(workspace).edits.get(line);
  const id = useId();
  const box = useRef<HTMLTextAreaElement>(null);
  const first = useRef(select);
  useEffect(() => {
    if (first.current === undefined) return;
    box.current?.focus();
    box.current?.setSelectionRange(...first.current);
  }, []);
  const restore = (): void => {
    editLine(line, undefined);
    box.current?.focus();
  };
  return (
    <>
      <label className="usa-label" htmlFor={id}>
        Line {line}
      </label>
      <textarea
        id={id}
        ref={box}
        className="usa-textarea"
        rows={1}
        spellCheck={false}
        autoComplete="off"
        value={edited ?? text}
        onChange={({ target: { value } }) => editLine(line, value === text ? undefined : value)}
        onKeyDown={(event) => {
          if ((event.key !== "Enter" && event.key !== "Escape") || event.shiftKey) return;
          event.preventDefault();
          onDone();
        }}
      />
      {edited !== undefined && (
        <p className="usa-hint">
          It had {text.length} characters, and has {edited.length}.{" "}
          <Button type="button" unstyled onClick={restore}>
            Restore line {line}
          </Button>
        </p>
      )}
    </>
  );
}

/** Stays at the foot of the window while any mended line has not been checked. */
export function PendingEdits(): ReactNode {
  const { edits } = useStore(workspace);
  const [path, navigate] = useLocation();
  const check = (): void => {
    void checkAgain();
    if (path !== "/check") navigate("/check");
  };
  return (
    edits.size > 0 && (
      <div className="pending">
        <span role="status">{counted(edits.size, "line")} mended, and not yet checked.</span>
        <Button type="button" onClick={check}>
          Check again
        </Button>
      </div>
    )
  );
}
