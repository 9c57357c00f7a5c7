import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, type Measure, printTable, RECEIVED, typical } from "../bench.ts";
import { buildContenders } from "../build-contenders.ts";

/** Winnow against the floor and two other ways of doing the job, taking turns on one file. */
export async function measure(bench: Bench): Promise<void> {
  const built = await buildContenders();
  const file = await bench.batch(bench.records);
  const contender = (name: string, ...args: string[]): Promise<Measure> =>
    bench.measure([join(built, `${name}.mjs`), file, ...args]);
  const contenders: Record<string, () => Promise<Measure>> = {
    "floor: readline and split": () => contender("floor"),
    "csv-parse with zod": () => contender("csv-zod"),
    DuckDB: () => contender("duckdb", bench.path("duckdb"), RECEIVED.stamp),
    "winnow check": () => bench.check(file),
  };

  const measures = new Map(Object.keys(contenders).map((name) => [name, [] as Measure[]]));
  for (let repeat = 0; repeat < bench.repeats; repeat++) {
    for (const [name, run] of Object.entries(contenders)) measures.get(name)?.push(await run());
  }
  for (const name of ["accepted.txt", "rejected.txt"])
    if (!readFileSync(bench.path(`duckdb/${name}`)).equals(readFileSync(bench.path(`check/${name}`))))
      throw new Error(`DuckDB's ${name} differs from Winnow's.`);

  printAgainstFloor(`${bench.records.toLocaleString("en-US")} records`, [...measures]);
  console.log("\nDuckDB's accepted.txt and rejected.txt are the same bytes as Winnow's.");
}

/** The first program is the floor. */
export function printAgainstFloor(title: string, programs: readonly (readonly [string, readonly Measure[]])[]): void {
  const floor = typical(programs[0]?.[1] ?? []).seconds;
  printTable(
    [title, "Seconds", "Range", "× floor", "Peak MB"],
    programs.map(([name, all]) => {
      const { seconds, megabytes } = typical(all);
      const times = all.map((each) => each.seconds);
      return [
        name,
        seconds.toFixed(2),
        `${Math.min(...times).toFixed(2)}–${Math.max(...times).toFixed(2)}`,
        (seconds / floor).toFixed(1),
        megabytes.toFixed(0),
      ];
    }),
  );
}
