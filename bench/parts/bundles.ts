import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { bundleFunctions } from "../../cdk/bundle-function.ts";
import { FUNCTIONS, type FunctionName } from "../../lib/service/runtime/deployment.ts";
import { type Bench, median, printTable } from "../bench.ts";

/** Each Lambda's bundle as CDK makes it: its size, and how long a new process takes to import it. */
export async function measure(bench: Bench): Promise<void> {
  const rows: string[][] = [];
  await bundleFunctions(bench.path("bundles"));
  for (const name of Object.keys(FUNCTIONS) as FunctionName[]) {
    const file = join(bench.path("bundles"), name, "index.mjs");
    writeFileSync(
      bench.path("load.mjs"),
      `import { writeFileSync } from "node:fs"; const started = performance.now(); await import("${pathToFileURL(file)}");` +
        `writeFileSync(${JSON.stringify(bench.path("loaded"))}, String(performance.now() - started));`,
    );
    const times: number[] = [];
    for (let repeat = 0; repeat < bench.repeats; repeat++) {
      await bench.time([bench.path("load.mjs")]);
      times.push(Number(readFileSync(bench.path("loaded"), "utf8")));
    }
    const bytes = readFileSync(file);
    rows.push([
      name,
      ...[bytes.length / 1000, gzipSync(bytes).length / 1000, median(times)].map((figure) => figure.toFixed(0)),
    ]);
  }
  printTable(["Function", "kB", "Zipped kB", "Load ms"], rows);
}
