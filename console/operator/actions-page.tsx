import type { ReactNode } from "react";
import type { Action } from "../../lib/contract/resources.ts";
import { clip } from "../../lib/values/words.ts";
import { call } from "../api/call.ts";
import { Badge, Page, type Tone } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Table } from "../parts/table.tsx";
import { timeOf } from "../parts/words.ts";

const TONES: Readonly<Record<Action["outcome"], Tone>> = {
  done: "good",
  requested: "moving",
  refused: "mixed",
  failed: "bad",
};

const LONGEST_DETAILS = 200;

/** Turns `abandonBatch` into `Abandon batch`. */
function wordsOf(action: string): string {
  const words = action
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/\b(?:srf|trs)\b/g, (name) => name.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function detailsOf(request: unknown): ReactNode {
  const fields = Object.entries(request ?? {}).map(
    ([name, value]) => `${name}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
  );
  const text = fields.join(", ");
  if (text.length <= LONGEST_DETAILS) return <span className="prose">{text}</span>;
  return (
    <details className="prose">
      <summary>{clip(text, 40)}</summary>
      <pre>{JSON.stringify(request, null, 2)}</pre>
    </details>
  );
}

export function ActionsPage(): ReactNode {
  return (
    <Page title="Action log" lead="Every change that an operator or the scheduler asked for is here, the newest first.">
      <Paged of="actions" queryKey={["listActions"]} read={(cursor) => call("listActions", { limit: 50, cursor })}>
        {({ actions }) => (
          <Table
            caption="Actions"
            rows={actions}
            empty="No operator has changed anything yet."
            columns={[
              { title: "When", cell: ({ at }) => <time>{timeOf(at)}</time> },
              { title: "Action", cell: ({ action }) => wordsOf(action) },
              { title: "Outcome", cell: ({ outcome }) => <Badge tone={TONES[outcome]}>{wordsOf(outcome)}</Badge> },
              { title: "Who", cell: ({ by }) => <span className="prose">{by}</span> },
              { title: "Details", cell: ({ request }) => detailsOf(request) },
            ]}
          />
        )}
      </Paged>
    </Page>
  );
}
