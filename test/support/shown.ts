import { formatOfKey } from "../../lib/formats/index.ts";

/** All that people are shown of a batch and of the ledger after it: the reports, and what `winnow policy` prints. */
export async function shownBy({ files }, { lanes }) {
  const shown = ["findings.csv", "summary.json", "report.html"].map((name) =>
    Buffer.from(files.get(name) ?? "").toString(),
  );
  for (const { entries } of lanes.values())
    for (const [key, value] of entries) {
      const { records = [], notes = [] } = (await formatOfKey(key)).inspect(key, value) ?? {};
      shown.push(key, JSON.stringify([records, notes]));
    }
  return shown.join("\n");
}
