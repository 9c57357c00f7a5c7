import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useParams } from "wouter";
import type { FormatCatalogue } from "../../lib/formats/catalogue.ts";
import { yearsInWords } from "../../lib/rules/catalogue.ts";
import type { Rule } from "../../lib/rules/rule.ts";
import { counted } from "../../lib/values/words.ts";
import { ask } from "../api/engine.ts";
import { layoutsInForce } from "../api/in-force.ts";
import { useSession } from "../api/session.ts";
import { Choice, Field, useParameter } from "../parts/fields.tsx";
import { Badge, Empty, Facts, Loaded, Note, Page, Section } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { formatName } from "../parts/words.ts";

const SOURCES = {
  exhibit: "The government's text says so.",
  reading: "The government's text is silent, damaged or not to be had, and Winnow decided.",
} as const;

/** Someone who is signed in also sees the rules that the layout files in force add. */
function useCatalogues(): UseQueryResult<FormatCatalogue[]> {
  const withLayouts = useSession()?.role !== undefined;
  return useQuery({
    queryKey: ["catalogue", withLayouts],
    queryFn: async () => ask("catalogue", { reference: withLayouts ? await layoutsInForce() : [] }),
    staleTime: 60_000,
  });
}

function Effect({ rule }: { readonly rule: Rule }): ReactNode {
  if (rule.unenforceable) return <Badge tone="plain">Not enforced</Badge>;
  return rule.severity === "error" ? <Badge tone="bad">Error</Badge> : <Badge tone="mixed">Warning</Badge>;
}

export function RulesPage(): ReactNode {
  return (
    <Page title="Rule library" lead="Every rule that Winnow checks, with the place in the exhibits that it comes from.">
      <Loaded query={useCatalogues()}>{(catalogues) => <RuleSearch catalogues={catalogues} />}</Loaded>
    </Page>
  );
}

function RuleSearch({ catalogues }: { readonly catalogues: readonly FormatCatalogue[] }): ReactNode {
  const [search, setSearch] = useParameter("search");
  const [format, setFormat] = useParameter("format");
  const [type, setType] = useParameter("type");
  const chosen = catalogues.filter((each) => !format || each.format === format);
  const all = chosen.flatMap(({ rules }) => rules);
  const words = search.toLowerCase().split(/\s+/);
  const rules = all.filter(({ id, reportedId, record, field, message, note, cite }) => {
    const text = [id, reportedId, record, field?.name, message, note, cite].join(" ").toLowerCase();
    return (!type || record === type) && words.every((word) => text.includes(word));
  });
  const layout = chosen.flatMap(({ layouts }) => layouts).find(({ record }) => record === type);
  return (
    <>
      <div className="fields">
        <Field
          label="Search the rules"
          type="search"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <Choice
          label="Format"
          options={[["", "All"], ...catalogues.map(({ format }) => [format, formatName(format)] as const)]}
          value={format}
          onChange={(event) => {
            setType("");
            setFormat(event.target.value);
          }}
        />
        <Choice
          label="Record type"
          options={[["", "All"], ...new Set(all.map(({ record }) => record))]}
          value={type}
          onChange={(event) => setType(event.target.value)}
        />
      </div>
      <p role="status">{counted(rules.length, "rule")}</p>
      <Table
        key={`${search} ${format} ${type}`}
        caption="Rules"
        rows={rules}
        columns={[
          { title: "Rule", cell: ({ id }) => <Link href={`/rules/${id}`}>{id}</Link> },
          { title: "Record", cell: ({ record }) => record },
          { title: "What it requires", cell: ({ message }) => <span className="prose">{message}</span> },
          { title: "Effect", cell: (rule) => <Effect rule={rule} /> },
        ]}
      />
      {layout && (
        <Section title={`The fields of ${layout.record} ${layout.name}`} lead={layout.origin}>
          <Table
            caption={`Fields of ${layout.record}`}
            rows={layout.fields}
            columns={[
              { title: "Field", count: (field) => field.number },
              { title: "Name", cell: (field) => field.name },
              { title: "Type", cell: (field) => field.type },
              { title: "Use", cell: (field) => field.use },
            ]}
          />
        </Section>
      )}
    </>
  );
}

export function RulePage(): ReactNode {
  const { id } = useParams<{ id: string }>();
  return (
    <Page title={`Rule ${id}`} actions={<Link href="/rules">All rules</Link>}>
      <Loaded query={useCatalogues()}>
        {(catalogues) => {
          // Layout files may report several rules under one ID.
          const found = catalogues
            .flatMap(({ rules }) => rules)
            .filter((rule) => [rule.id, rule.reportedId].includes(Number(id)));
          if (found.length === 0)
            return <Empty>There is no such rule. It may come from a layout file that is not in force.</Empty>;
          return found.map((rule) => <RuleCard key={rule.id} rule={rule} />);
        }}
      </Loaded>
    </Page>
  );
}

function RuleCard({ rule }: { readonly rule: Rule }): ReactNode {
  const { record, field, message, note, source, cite, years, consequence, unenforceable, reportedId } = rule;
  return (
    <div className="card">
      <h2>{message}</h2>
      {note && <p>{note}</p>}
      {consequence && (
        <p>
          The record is rejected only because another is. Mend the line that the finding names, and send both again.
        </p>
      )}
      {unenforceable && <Note type="warning">Winnow cannot enforce this rule. {unenforceable}</Note>}
      <Facts
        facts={{
          Effect: <Effect rule={rule} />,
          Record: <Link href={`/rules?${new URLSearchParams({ type: record })}`}>{record}</Link>,
          Field: field && `${field.number}, ${field.name}`,
          Years: yearsInWords(years),
          See: cite,
          Source: SOURCES[source],
          "Reported as": reportedId,
        }}
      />
    </div>
  );
}
