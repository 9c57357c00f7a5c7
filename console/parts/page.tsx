import type { UseQueryResult } from "@tanstack/react-query";
import { Alert, Button } from "@trussworks/react-uswds";
import { type ReactNode, useEffect, useId } from "react";

interface PageProps {
  readonly title: string;
  readonly lead?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Page({ title, lead, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Winnow`;
  }, [title]);
  return (
    <>
      <div className="heading">
        <div>
          <h1>{title}</h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </>
  );
}

export function Section({ title, lead, actions, children }: PageProps): ReactNode {
  const id = useId();
  return (
    <section aria-labelledby={id} className="section">
      <div className="heading">
        <div>
          <h2 id={id}>{title}</h2>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Note({
  type = "info",
  children,
}: {
  readonly type?: "info" | "success" | "warning" | "error";
  readonly children: ReactNode;
}): ReactNode {
  return (
    <Alert type={type} slim role={type === "error" ? "alert" : "status"}>
      <div className="usa-alert__text">{children}</div>
    </Alert>
  );
}

export function Failure({ error }: { readonly error: Error | null | undefined }): ReactNode {
  return error && <Note type="error">{error.message}</Note>;
}

export function Empty({ children }: { readonly children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}

/** Shows what a query gave. If a later reading fails, the earlier one stays, under a warning that it may be stale. */
export function Loaded<T>({
  query,
  children,
}: {
  readonly query: Pick<UseQueryResult<T>, "data" | "error"> & { refetch(): unknown };
  readonly children: (data: T) => ReactNode;
}): ReactNode {
  const { data, error } = query;
  return (
    <>
      {error && (
        <Note type="error">
          {error.message} {data !== undefined && "What follows may be out of date. "}
          <Button type="button" unstyled onClick={() => query.refetch()}>
            Try again
          </Button>
        </Note>
      )}
      {data !== undefined ? children(data) : !error && <Busy doing="Loading" />}
    </>
  );
}

/** With no `share`, the bar only shows that work goes on. */
export function Busy({ doing, share }: { readonly doing: string; readonly share?: number | undefined }): ReactNode {
  return (
    <div className="busy">
      <span role="status">{doing}…</span>
      <progress aria-label={doing} value={share} />
    </div>
  );
}

export type Tone = "good" | "mixed" | "bad" | "moving" | "plain";

export function Badge({ tone, children }: { readonly tone: Tone; readonly children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** A fact with no value is left out. */
export function Facts({ facts }: { readonly facts: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          (value || value === 0) && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Figures({
  figures,
}: {
  readonly figures: readonly { readonly label: string; readonly value: string; readonly tone?: Tone }[];
}): ReactNode {
  return (
    <dl className="figures">
      {figures.map(({ label, value, tone = "plain" }) => (
        <div key={label} className={tone}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Sentences({ sentences }: { readonly sentences: readonly string[] }): ReactNode {
  return (
    sentences.length > 0 && (
      <ul className="usa-list">
        {[...new Set(sentences)].map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    )
  );
}
