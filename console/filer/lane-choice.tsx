import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Lane } from "../../lib/contract/resources.ts";
import { useCall } from "../api/call.ts";
import { Choice, useParameter } from "../parts/fields.tsx";
import { Empty, Loaded } from "../parts/page.tsx";

export const laneName = ({ aip, year }: Pick<Lane, "aip" | "year">): string =>
  `${aip}/${String(year).padStart(4, "0")}`;

export const NO_BATCHES = (
  <>
    No batch has been sent yet. <Link href="/check">Check a file</Link> to begin.
  </>
);

/** The year 9999 holds ineligibility records, and the year 0 files that named no year, so neither comes first. */
export const latestFirst = (a: Pick<Lane, "year">, b: Pick<Lane, "year">): number => (b.year % 9999) - (a.year % 9999);

/** Shows something of one lane, which the user chooses. It starts with the latest year. */
export function WithLane({ children }: { readonly children: (lane: Lane) => ReactNode }): ReactNode {
  const [chosen, choose] = useParameter("lane");
  return (
    <Loaded query={useCall("listLanes", {})}>
      {({ lanes }) => {
        const sorted = lanes.toSorted(latestFirst);
        const lane = sorted.find((each) => laneName(each) === chosen) ?? sorted[0];
        if (lane === undefined) return <Empty>{NO_BATCHES}</Empty>;
        return (
          <>
            <div className="fields">
              <Choice
                label="AIP and year"
                options={sorted.map(
                  (each) =>
                    [
                      laneName(each),
                      each.year === 0 ? `${each.aip}, files with no readable year` : laneName(each),
                    ] as const,
                )}
                value={laneName(lane)}
                onChange={(event) => choose(event.target.value)}
              />
            </div>
            <div key={laneName(lane)}>{children(lane)}</div>
          </>
        );
      }}
    </Loaded>
  );
}
