import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, median, printTable, ROOT, WINNOW } from "../bench.ts";

/** How soon a small file is answered, against starting Node on an empty script. */
export async function measure(bench: Bench): Promise<void> {
  writeFileSync(bench.path("empty.js"), "");
  const bare: number[] = [];
  const check: number[] = [];
  for (let repeat = 0; repeat < bench.repeats * 6; repeat++) {
    bare.push(await bench.time([bench.path("empty.js")]));
    check.push(
      await bench.time([WINNOW, "check", join(ROOT, "events/samples/batch-1.txt"), "--out", bench.path("small")]),
    );
  }
  const row = (name: string, times: number[]): string[] => [
    name,
    (median(times) * 1000).toFixed(0),
    (median(times) / median(bare)).toFixed(1),
  ];
  printTable(["", "Milliseconds", "× bare"], [row("bare Node", bare), row("winnow check, 22 records", check)]);
}
