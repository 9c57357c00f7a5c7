import type { ReactNode } from "react";
import type { ConsoleSession } from "../../lib/contract/console.ts";
import { useCall } from "../api/call.ts";
import { Loaded, Page } from "../parts/page.tsx";
import { BatchTable, refreshOf } from "./batch-parts.tsx";
import { NO_BATCHES } from "./lane-choice.tsx";

export function Overview({ session }: { readonly session: ConsoleSession }): ReactNode {
  return (
    <Page title={session.role === "operator" ? "The program" : `AIP ${session.aip}`}>
      <Loaded query={useCall("listBatches", { limit: 10 }, { refresh: refreshOf })}>
        {({ batches }) => <BatchTable batches={batches} empty={NO_BATCHES} />}
      </Loaded>
    </Page>
  );
}
