import { type Bench, type Measure, printTable, typical } from "../bench.ts";

/** `check` on ten times the records. */
export async function measure(bench: Bench): Promise<void> {
  const sizes = new Map([bench.records, bench.records * 10].map((records) => [records, [] as Measure[]]));
  for (let repeat = 0; repeat < Math.min(bench.repeats, 3); repeat++)
    for (const [records, measures] of sizes) measures.push(await bench.check(await bench.batch(records)));
  const smaller = typical(sizes.get(bench.records) ?? []).seconds;
  printTable(
    ["Records", "Seconds", "Ratio", "Peak MB"],
    [...sizes].map(([records, measures]) => {
      const { seconds, megabytes } = typical(measures);
      return [
        records.toLocaleString("en-US"),
        seconds.toFixed(2),
        (seconds / smaller).toFixed(1),
        megabytes.toFixed(0),
      ];
    }),
  );
}
