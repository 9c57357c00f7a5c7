import type { ReactNode } from "react";
import { Link } from "wouter";
import { call, useCall } from "../api/call.ts";
import { Choice, useParameter } from "../parts/fields.tsx";
import { Page } from "../parts/page.tsx";
import { Paged } from "../parts/paged.tsx";
import { BatchTable, refreshOf } from "./batch-parts.tsx";
import { laneName, NO_BATCHES } from "./lane-choice.tsx";

export function BatchesPage(): ReactNode {
  const [chosen, choose] = useParameter("lane");
  const lanes = useCall("listLanes", {}).data?.lanes ?? [];
  const [aip, year] = chosen ? chosen.split("/") : [];
  const filter = { aip, year: year === undefined ? undefined : Number(year), limit: 25 };
  return (
    <Page
      title="Batches"
      lead="Each AIP's year is judged in the order received. This list keeps itself up to date."
      actions={
        <Link className="usa-button" href="/submit">
          Submit a file
        </Link>
      }
    >
      <div className="fields">
        <Choice
          label="AIP and year"
          options={[["", "All"], ...lanes.map(laneName)]}
          value={chosen}
          onChange={(event) => choose(event.target.value)}
        />
      </div>
      <Paged
        of="batches"
        queryKey={["listBatches", filter]}
        read={(cursor?: string) => call("listBatches", { ...filter, cursor })}
        refresh={refreshOf}
      >
        {({ batches }) => <BatchTable batches={batches} empty={NO_BATCHES} />}
      </Paged>
    </Page>
  );
}
