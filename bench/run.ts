// `npm run bench -- [part…] [--records N] [--repeats N]`. docs/performance.md gives the method.
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { Bench } from "./bench.ts";

type Part = (bench: Bench) => Promise<void>;

const PARTS: Readonly<Record<string, () => Promise<{ measure: Part }>>> = {
  speed: () => import("./parts/speed.ts"),
  "full-width": () => import("./parts/full-width.ts"),
  start: () => import("./parts/start.ts"),
  submit: () => import("./parts/submit.ts"),
  scale: () => import("./parts/scale.ts"),
  formats: () => import("./parts/formats.ts"),
  browser: () => import("./parts/browser.ts"),
  limit: () => import("./parts/limit.ts"),
  load: () => import("./parts/load.ts"),
  bundles: () => import("./parts/bundles.ts"),
  cost: () => import("./parts/cost.ts"),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { records: { type: "string", default: "1000000" }, repeats: { type: "string", default: "5" } },
});
const names = positionals.includes("all")
  ? Object.keys(PARTS)
  : positionals.length > 0
    ? positionals
    : ["speed", "start"];
const [records, repeats] = [Number(values.records), Number(values.repeats)];
if (names.some((name) => !Object.hasOwn(PARTS, name)) || !(records >= 1 && repeats >= 1)) {
  console.error(`usage: npm run bench -- [all | ${Object.keys(PARTS).join(" | ")}]… [--records N] [--repeats N]`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
);
const bench = new Bench(records, repeats);
try {
  for (const name of names) {
    console.log(`\n## ${name}\n`);
    await (await PARTS[name]?.())?.measure(bench);
  }
} finally {
  bench.close();
}
