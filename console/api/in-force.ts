// The tables and layout files in force, as files that the worker can read. A snapshot never changes, so each is fetched once.
import pMap from "p-map";
import type { ReferenceSnapshot } from "../../lib/contract/resources.ts";
import { grouped } from "../../lib/values/words.ts";
import { call, statement } from "./call.ts";
import { Problem } from "./problem.ts";
import { queries } from "./session.ts";
import { fetchFile } from "./transfers.ts";

const MOST_ROWS = 2_000_000;

function fetchOnce({ id, layouts }: ReferenceSnapshot, onlyLayouts: boolean): Promise<File[]> {
  return queries.ensureQueryData({
    queryKey: ["in-force", id, onlyLayouts],
    gcTime: 3_600_000,
    async queryFn() {
      const { files } = await statement({ what: "reference" });
      const wanted = files.filter(({ name }) => !onlyLayouts || layouts.includes(name));
      return pMap(wanted, fetchFile, { concurrency: 4 });
    },
  });
}

export async function layoutsInForce(): Promise<File[]> {
  const { snapshot } = await call("getReference", {});
  return snapshot?.layouts.length ? fetchOnce(snapshot, true) : [];
}

export async function referenceInForce(): Promise<File[]> {
  const { snapshot } = await call("getReference", {});
  if (snapshot === null) return [];
  const rows = snapshot.tables.reduce((sum, table) => sum + table.rows, 0);
  if (rows > MOST_ROWS) throw new Problem("too-large", `Their ${grouped(rows)} rows are too many for a browser.`);
  return fetchOnce(snapshot, false);
}
