import type { ReactNode } from "react";
import { call } from "../api/call.ts";
import { Field, Form, useParameter } from "../parts/fields.tsx";
import { Empty, Page, Section, Sentences } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { Table } from "../parts/table.tsx";
import { formatName } from "../parts/words.ts";
import { BatchLink } from "./batch-parts.tsx";
import { laneName } from "./lane-choice.tsx";

export function PolicyPage(): ReactNode {
  const [key, setKey] = useParameter("key");
  return (
    <Page
      title="Find a policy"
      lead="See the records that stand accepted for one policy, and the batch that brought each."
    >
      <Form submit="Find" onSubmit={(values) => setKey(values("key"))}>
        <Field
          label="Policy key"
          name="key"
          defaultValue={key}
          required
          maxLength={200}
          hint="In PASS, the AIP Policy Producer Key."
        />
      </Form>
      {key && (
        <Paged of="records" queryKey={["getPolicy", key]} read={(cursor) => call("getPolicy", { key, cursor })}>
          {({ policies }) =>
            policies.length === 0 ? (
              <Empty>Nothing stands accepted under the key {key}.</Empty>
            ) : (
              policies.map(({ aip, year, format, records, notes }) => (
                <Section
                  key={`${aip} ${year} ${format}`}
                  title={`${key} in ${laneName({ aip, year })}`}
                  lead={formatName(format)}
                >
                  <Sentences sentences={notes} />
                  <Table
                    caption={`Records in ${laneName({ aip, year })}`}
                    rows={records.toSorted((a, b) => a.type.localeCompare(b.type))}
                    columns={[
                      { title: "Type", cell: ({ type }) => type },
                      { title: "Key", cell: (record) => record.key },
                      { title: "Amount", dollars: ({ amount }) => amount },
                      { title: "From batch", cell: ({ batch }) => <BatchLink batch={{ aip, year, number: batch }} /> },
                      { title: "Record", cell: ({ text }) => <code className="prose">{text}</code> },
                    ]}
                  />
                </Section>
              ))
            )
          }
        </Paged>
      )}
    </Page>
  );
}
