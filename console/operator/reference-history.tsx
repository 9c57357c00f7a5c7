import type { ReactNode } from "react";
import { call, useCall } from "../api/call.ts";
import { Confirm } from "../parts/confirm.tsx";
import { Badge, Loaded, Section, Sentences } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { timeOf } from "../parts/words.ts";

const ACTIONS = { load: "Loaded", use: "Put back", remove: "Removed" } as const;

export function ReferenceHistory(): ReactNode {
  return (
    <Section title="Snapshots">
      <Loaded query={useCall("listReferenceHistory", {})}>
        {({ history }) => (
          <Table
            caption="Changes of the snapshot in force, the newest first"
            rows={history}
            keyOf={({ at, snapshot }) => `${at} ${snapshot}`}
            empty="No snapshot has been loaded."
            columns={[
              { title: "When", cell: ({ at }) => <time>{timeOf(at)}</time> },
              { title: "Snapshot", cell: ({ snapshot }) => <code>{snapshot}</code> },
              {
                title: "What changed",
                cell: ({ action, by, changes }) => (
                  <span className="prose">{[...changes, `${ACTIONS[action]} by ${by}.`].join(" ")}</span>
                ),
              },
              {
                title: "Use",
                cell: ({ snapshot }) => {
                  if (snapshot === history[0]?.snapshot) return <Badge tone="good">In force</Badge>;
                  const since = history.slice(
                    0,
                    history.findIndex((each) => each.snapshot === snapshot),
                  );
                  return (
                    <Confirm
                      button="Put back"
                      subject={`snapshot ${snapshot}`}
                      look="link"
                      title={`Put snapshot ${snapshot} back in force?`}
                      confirm="Put it back"
                      onConfirm={() => call("useReference", { snapshot })}
                    >
                      <p>Batches that arrive from now on are judged by it. That takes back these changes:</p>
                      <Sentences sentences={since.flatMap(({ changes }) => changes)} />
                    </Confirm>
                  );
                },
              },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
