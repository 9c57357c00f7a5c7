import { createReadStream, createWriteStream, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import type { FieldEntry, RecordEntry } from "../../lib/formats/pass/layouts/layout-file-schema.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { type Bench, type Measure, printTable, typical } from "../bench.ts";
import { buildContenders } from "../build-contenders.ts";

/** By record type, how many fields the built-in layout has. */
const BUILT_IN_WIDTHS: Readonly<Record<string, number>> = { P11: 6, P21: 13 };
const WIDTH = 100;
/** Each type's added fields begin with this many groups of eight, and each group has five expression rules. */
const GROUPS = 5;
const GROUP_WIDTH = 8;
/** One wide record in this many has a calculated field that is wrong. */
const MISCALCULATED = 1000;

function groupOfFields(first: number): FieldEntry[] {
  const [acres, share, stage] = [`field${first}`, `field${first + 1}`, `field${first + 3}`];
  const forms: Omit<FieldEntry, "number" | "name">[] = [
    { type: "decimal", format: "9999999.99", required: true },
    { type: "decimal", format: "9.999", min: "0.001", max: 1 },
    { type: "decimal", format: "9999999.99", equals: `round(${acres} * ${share}, 2)` },
    { type: "character", length: 2, oneOf: ["H", "UH"] },
    { type: "date", requiredWhen: `${stage} == "H" && ${acres} > 0` },
    { type: "character", length: 1, emptyWhen: `${stage} in ["H", "R"]` },
    { type: "whole", length: 4 },
    { type: "character", length: 15 },
  ];
  return forms.map((form, at) => ({ number: first + at, name: `Value ${first + at}`, ...form }));
}

function entryOf(code: string, builtIn: number): RecordEntry {
  const firsts = Array.from({ length: GROUPS }, (_, group) => builtIn + 1 + group * GROUP_WIDTH);
  const fields = firsts.flatMap(groupOfFields);
  for (let number = builtIn + fields.length + 1; number <= WIDTH; number++)
    fields.push({ number, name: `Value ${number}`, type: number % 2 === 0 ? "character" : "quantity", length: 10 });
  const rules = firsts.flatMap((first) => [
    { field: first + 4, holds: `field${first + 4} <= received`, message: "It must not be in the future." },
    { field: first + 6, holds: `field${first + 6} < P14.commodityYear`, message: "It must be an earlier year." },
  ]);
  return { code, width: WIDTH + 6, fields, rules };
}

/** The added fields of the nth wide record. About half of those after the groups are empty. */
function addedValues(count: number, nth: number): string[] {
  const values = Array.from({ length: GROUPS }, (_, group) => {
    const half = 1 + ((nth * 37 + group * 11) % 900);
    const net = nth % MISCALCULATED === 0 && group === 0 ? half + 1 : half;
    const [stage, harvested, flag] = (nth + group) % 3 === 0 ? ["UH", "", "Y"] : ["H", "20261015", ""];
    return [`${half * 2}.50`, "0.500", `${net}.25`, stage, harvested, flag, `${1990 + (nth % 10)}`, `U${nth % 9973}`];
  }).flat();
  while (values.length < count) values.push((nth + values.length) % 2 === 0 ? "" : `${(nth * values.length) % 99_991}`);
  return values;
}

/** Copies a generated batch with its P11s and P21s at full width, and returns how many those are. */
async function widen(from: string, to: string): Promise<number> {
  let wide = 0;
  async function* lines(): AsyncGenerator<string> {
    for await (const line of createInterface({ input: createReadStream(from) })) {
      const cells = line.split("|");
      const builtIn = BUILT_IN_WIDTHS[cells[2] as string];
      if (builtIn !== undefined) {
        while (cells.length < builtIn) cells.push("");
        cells.push(...addedValues(WIDTH - builtIn, ++wide));
      }
      yield `${cells.join("|")}\n`;
    }
  }
  await pipeline(lines, createWriteStream(to));
  return wide;
}

/** `winnow check` against the floor, on a batch whose P11s and P21s have 100 fields and 50 expression rules between them. */
export async function measure(bench: Bench): Promise<void> {
  const floorProgram = join(await buildContenders(), "floor.mjs");
  const [file, layouts] = [bench.path("full-width.txt"), bench.path("layouts")];
  const wide = await widen(await bench.batch(bench.records), file);
  const records = Object.entries(BUILT_IN_WIDTHS).map(([code, builtIn]) => entryOf(code, builtIn));
  mkdirSync(layouts, { recursive: true });
  writeFileSync(join(layouts, "full-width.layout.json"), JSON.stringify({ from: 2000, records }));

  const [floors, checks]: [Measure[], Measure[]] = [[], []];
  for (let repeat = 0; repeat < bench.repeats; repeat++) {
    floors.push(await bench.measure([floorProgram, file]));
    checks.push(await bench.check(file, "--reference", layouts));
  }

  const summary: Summary = JSON.parse(readFileSync(bench.path("check/summary.json"), "utf8"));
  const isFromFile = ({ rule }: { readonly rule: number }): boolean => rule > 5_000_000_000;
  const found = summary.findings.rules.filter(isFromFile).reduce((sum, { count }) => sum + count, 0);
  const planted = Math.floor(wide / MISCALCULATED);
  if (found !== planted || summary.notChecked.some(isFromFile))
    throw new Error(`The layout file's rules found ${found} faults of ${planted}, or some did not run.`);

  const floor = typical(floors).seconds;
  printTable(
    [`${bench.records.toLocaleString("en-US")} records`, "Seconds", "× floor", "Peak MB"],
    Object.entries({ "floor: readline and split": floors, "winnow check": checks }).map(([name, all]) => {
      const { seconds, megabytes } = typical(all);
      return [name, seconds.toFixed(2), (seconds / floor).toFixed(1), megabytes.toFixed(0)];
    }),
  );
  console.log(
    `\nThe file has ${(statSync(file).size / 1e6).toFixed(0)} MB, and ${wide.toLocaleString("en-US")} of its records are at full width.`,
    `The rules found the ${planted} planted faults, and no other.`,
  );
  bench.remove("full-width.txt");
}
