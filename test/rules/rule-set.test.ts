import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RULE_SET } from "../../lib/pipeline/rule-set.ts";
import { RULE_CASES } from "../pass/rule-cases.ts";
import { Lanes } from "../support/lanes.ts";
import { mutate } from "../support/mutations.ts";

/**
 * This is a tripwire, and says nothing of whether the verdicts are right: the cases of each rule do that. When it fails,
 * raise RULE_SET and add its line here. Change the line of a released rule set only when the corpus itself changes.
 */
const FINGERPRINTS = { 2: "a453ab270a072867" };

const SAMPLES = readdirSync("events/samples")
  .filter((name) => /\.(?:txt|xml)$/.test(name))
  .sort();

/** Returns a sample, and then copies in which one character of a line is another, at places spread over the file. */
function* variantsOf(file) {
  yield file;
  const text = file.toString("latin1");
  const places = Array.from(text.matchAll(/[0-9YN]/g), ({ index }) => index);
  for (let step = 0; step < 25; step++) {
    const at = places[(step * 7919) % places.length];
    yield Buffer.from(`${text.slice(0, at)}${"90 X"[step % 4]}${text.slice(at + 1)}`, "latin1");
  }
  for (const kind of ["join", "repeat", "drop"]) yield mutate(file, [{ kind, line: 3 }]);
}

test("the verdicts on a fixed corpus change only with RULE_SET", async () => {
  const hash = createHash("sha256");
  const note = ({ summary, records }) =>
    hash.update(JSON.stringify([summary.status, records.map(({ line, verdict, rules }) => [line, verdict, rules])]));
  for (const name of SAMPLES)
    for (const file of variantsOf(readFileSync(`events/samples/${name}`))) note(await new Lanes().submit(file));
  for (const { rule: _, batch, after = [], reference, ...options } of RULE_CASES) {
    const lanes = new Lanes({ reference });
    for (const earlier of after) await lanes.submit(earlier);
    note(await lanes.submit(batch, options));
  }
  expect(hash.digest("hex").slice(0, 16), `A verdict has changed under rule set ${RULE_SET}.`).toBe(
    FINGERPRINTS[RULE_SET],
  );
});
