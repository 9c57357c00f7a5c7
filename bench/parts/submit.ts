import { join } from "node:path";
import { grouped } from "../../lib/values/words.ts";
import { type Bench, type Measure, WINNOW } from "../bench.ts";
import { buildContenders } from "../build-contenders.ts";
import { printAgainstFloor } from "./speed.ts";

/** The local pipeline on a fifth of the records: into an empty ledger, and then again, over what that left. */
export async function measure(bench: Bench): Promise<void> {
  const records = Math.round(bench.records / 5);
  const [built, file] = await Promise.all([buildContenders(), bench.batch(records)]);
  const submit = (): Promise<Measure> =>
    bench.measure([WINNOW, "submit", file, "--state", bench.path("state"), "--out", bench.path("submit")]);
  const [floor, first, again]: [Measure[], Measure[], Measure[]] = [[], [], []];
  for (let repeat = 0; repeat < bench.repeats; repeat++) {
    floor.push(await bench.measure([join(built, "floor.mjs"), file]));
    first.push(await submit());
    again.push(await submit());
    bench.remove("state");
    bench.remove("submit");
  }
  printAgainstFloor(`${grouped(records)} records`, [
    ["floor: readline and split", floor],
    ["winnow submit --state", first],
    ["The same, sent again", again],
  ]);
}
