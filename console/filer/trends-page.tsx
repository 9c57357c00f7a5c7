import { useQuery } from "@tanstack/react-query";
import pMap from "p-map";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Batch, Lane } from "../../lib/contract/resources.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { grouped } from "../../lib/values/words.ts";
import { call } from "../api/call.ts";
import { queries } from "../api/session.ts";
import { BarChart } from "../parts/charts.tsx";
import { Choice, useParameter } from "../parts/fields.tsx";
import { Empty, Loaded, Page, Section } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { batchName, dollarsOf } from "../parts/words.ts";
import { readSummary } from "./batch-parts.tsx";
import { WithLane } from "./lane-choice.tsx";
import { causesOf, dollarsOverTime, totalOf } from "./trends.ts";

const CHARTED_CAUSES = 8;

/** A batch's results change only with its lane's generation, so each is fetched once. */
async function summariesOf({ aip, year, generation }: Lane): Promise<Summary[]> {
  const batches: Batch[] = [];
  let cursor: string | undefined;
  do {
    const page = await call("listBatches", { aip, year, cursor });
    batches.push(...page.batches.filter(({ state }) => state === "finished"));
    cursor = page.cursor;
  } while (cursor !== undefined);
  const read = (batch: Batch): Promise<Summary> =>
    queries.ensureQueryData({ queryKey: ["summary", batchName(batch), generation], queryFn: () => readSummary(batch) });
  return pMap(batches.reverse(), read, { concurrency: 4 });
}

export function TrendsPage(): ReactNode {
  return (
    <Page title="The year's trends" lead="See what each batch brought in, and what keeps being rejected.">
      <WithLane>{(lane) => <Trends lane={lane} />}</WithLane>
    </Page>
  );
}

function Trends({ lane }: { readonly lane: Lane }): ReactNode {
  const query = useQuery({ queryKey: ["summaries", lane], queryFn: () => summariesOf(lane) });
  return (
    <Loaded query={query}>
      {(summaries) => (
        <>
          <Dollars summaries={summaries} />
          <Causes summaries={summaries} />
        </>
      )}
    </Loaded>
  );
}

function Dollars({ summaries }: { readonly summaries: readonly Summary[] }): ReactNode {
  const [chosen, choose] = useParameter("type");
  const withDollars = summaries.flatMap(({ recordTypes }) =>
    Object.keys(recordTypes).filter((type) => recordTypes[type]?.dollars),
  );
  const types = [...new Set(withDollars)].sort();
  const type = [chosen, "P20A", types[0]].find((each) => types.includes(each ?? ""));
  if (type === undefined) return <Empty>No finished batch has held a record with an amount.</Empty>;
  const periods = dollarsOverTime(summaries, type);
  const title = `${type} dollars accepted and rejected`;
  return (
    <Section
      title="Dollars sent"
      lead="A record counts each time that it is sent, so these add up to more than stands. The overview has what stands."
      actions={
        <Choice label="Record type" options={types} value={type} onChange={(event) => choose(event.target.value)} />
      }
    >
      <BarChart
        title={title}
        series={[
          { name: "Accepted", tone: "good" },
          { name: "Rejected", tone: "bad" },
        ]}
        bars={periods.map(({ label, accepted, rejected }) => ({
          label,
          values: [Number(accepted), Number(rejected)],
          figure: dollarsOf(totalOf([accepted, rejected])),
        }))}
      />
      <Table
        caption={title}
        rows={periods}
        columns={[
          { title: "Sent in", cell: ({ label }) => label },
          { title: "Accepted", dollars: ({ accepted }) => accepted },
          { title: "Rejected", dollars: ({ rejected }) => rejected },
        ]}
      />
    </Section>
  );
}

function Causes({ summaries }: { readonly summaries: readonly Summary[] }): ReactNode {
  const causes = causesOf(summaries);
  return (
    <Section title="Causes of rejection" lead="Records that were rejected only because another was are left out.">
      {causes.length > 0 && (
        <BarChart
          title="The commonest causes of rejection"
          series={[{ name: "Errors", tone: "bad" }]}
          bars={causes.slice(0, CHARTED_CAUSES).map(({ recordType, message, count }) => ({
            label: `${recordType}: ${message}`,
            values: [count],
            figure: grouped(count),
          }))}
        />
      )}
      <Table
        caption="Causes of rejection"
        rows={causes}
        empty="No record has been rejected."
        columns={[
          { title: "Rule", cell: ({ rule }) => <Link href={`/rules/${rule}`}>{rule}</Link> },
          { title: "Record", cell: ({ recordType }) => recordType },
          { title: "What it requires", cell: ({ message }) => <span className="prose">{message}</span> },
          { title: "Errors", count: ({ count }) => count },
          { title: "Batches", count: ({ batches }) => batches },
          { title: "In the latest", count: ({ inLatest }) => inLatest },
        ]}
      />
    </Section>
  );
}
