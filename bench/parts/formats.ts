import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "../../lib/reports/summary.ts";
import { type Bench, printTable, ROOT } from "../bench.ts";

const MEGABYTES = 100;

/** `check` on a large file of each other format. */
export async function measure(bench: Bench): Promise<void> {
  const rows: string[][] = [];
  for (const format of ["das", "edas", "srf", "trs"]) {
    const file = bench.path(format);
    await bench.time([join(ROOT, `bench/large/${format}.ts`), file, `${MEGABYTES}`]);
    const { seconds, megabytes } = await bench.check(file);
    const { records, status } = JSON.parse(readFileSync(bench.path("check/summary.json"), "utf8")) as Summary;
    rows.push([
      format,
      (statSync(file).size / 1e6).toFixed(0),
      records.sent.toLocaleString("en-US"),
      status,
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ]);
    bench.remove(format);
  }
  printTable(["Format", "File MB", "Records", "Status", "Seconds", "Peak MB"], rows);
}
