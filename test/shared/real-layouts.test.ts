import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { inferLayouts } from "../../lib/learn/infer/infer.ts";
import { fullWidthBatch } from "../learn/full-width.ts";
import { diceFor } from "../simulation/cloud/dice.ts";
import { judge, tablesFrom } from "../support/lanes.ts";
import { realClaims } from "./real-claims.ts";
import { DATA, expectVerdicts, stateWithRealTables } from "./real-data.ts";

const CLAIMS = realClaims();
const CODE_TABLES = readdirSync(join(DATA, "adm")).filter((name) => /^2025_A00(420|440|460|520)_/.test(name));

describe("real indemnities at a random full width, among decoy columns", () => {
  const reference = Object.fromEntries(
    CODE_TABLES.map((name) => [name, readFileSync(join(DATA, "adm", name), "utf8")]),
  );
  const loaded = tablesFrom(reference);

  test.each(Array.from({ length: 40 }, (_, seed) => seed))("seed %i", { timeout: 60_000 }, async (seed) => {
    // The claims lie in the order of their states and counties, so a run of them is like one insurer's region.
    const dice = diceFor(seed);
    const count = dice.between(150, 600);
    const start = dice.between(0, CLAIMS.length - count);
    // In some regions a tenth of 2016's codes have lapsed. A batch of the tables' own year would have a few at most.
    const claims = CLAIMS.slice(start, start + count).filter(({ isInForce }, at) => isInForce || at % 10 === 0);
    const { batch, lines, P14, P21 } = fullWidthBatch(claims, seed, { mc: seed % 4 > 0 });

    const source = bufferSource(Buffer.from(lines.join("\n")));
    const { years } = await inferLayouts([{ name: "batch", source }], {
      tables: await loaded,
      settings: DEFAULT_SETTINGS,
    });
    const [{ file }] = years;
    const columns = { ...P14.columns, ...P21.columns, "Location County Code": 7, "Insurance Plan Code": 8 };
    for (const { name, number } of JSON.parse(file.text).records.flatMap(({ fields }) => fields))
      expect(number, name).toBe(columns[name]);

    const { files } = await judge(lines, { reference: { ...reference, [file.name]: file.text } });
    expectVerdicts(batch, (name) => files.get(name).toString());
  });

  test("all 108,149 go from layout infer to their verdicts, in check and in submit", { timeout: 900_000 }, () => {
    const { batch, lines } = fullWidthBatch(CLAIMS, 2016);
    const { folder, write, run, load, returned, submit, expectCleanAudit } = stateWithRealTables();
    write("batch.txt", lines);
    for (const name of CODE_TABLES) cpSync(join(DATA, "adm", name), join(folder, "mine", name));

    run(0, "layout", "infer", "batch.txt", "--reference", "mine", "--out", "mine");
    run(1, "check", "batch.txt", "--reference", "mine", "--out", "check");
    expectVerdicts(batch, (file) => returned("check", file));
    load(join("mine", "2027-inferred.layout.json"));
    submit("batch.txt");
    expectVerdicts(batch, (file) => returned("submit", file));
    expectCleanAudit();
  });
});
