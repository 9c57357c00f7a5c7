import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { judge, Lanes } from "../support/lanes.ts";
import { fuzzing, mutate, mutations } from "../support/mutations.ts";
import { shownBy } from "../support/shown.ts";
import {
  batchOf,
  crop,
  DISBURSEMENT_TAGS,
  disbursement,
  document,
  element,
  flags,
  flagsOf,
  keyed,
  PAYMENT_TAGS,
  POLICY_TAGS,
  payment,
  policy,
  responseOf,
} from "./sections.ts";

const DOCUMENT = batchOf(payment(), disbursement());

describe("the recogniser agrees with the reader", () => {
  test.each([
    ["a root named Transmission", DOCUMENT.replaceAll("EDAS", "Transmission")],
    [
      "attributes on the key tags",
      DOCUMENT.replace(/<(REINSURANCE_YEAR|APPROVED_INS_PROVIDER)>/g, '<$1 xmlns="" note="a > b">'),
    ],
    [
      "hyphens in their names",
      DOCUMENT.replace(/REINSURANCE_YEAR>|APPROVED_INS_PROVIDER>/g, (name) => name.replaceAll("_", "-")).replaceAll(
        "TOTAL_REINSURANCE-",
        "TOTAL_REINSURANCE_",
      ),
    ],
    ["a comment and a character reference in a value", DOCUMENT.replace(">ZZ<", "><!-- QQ -->Z&#x5A;<")],
    [
      "another section's year first",
      DOCUMENT.replace("<POLICY>", "$&<PRIOR><REINSURANCE_YEAR>2009</REINSURANCE_YEAR></PRIOR>"),
    ],
    [
      "the year on its root",
      document([policy([payment(), disbursement()], { REINSURANCE_YEAR: undefined })], "reinsurance_year='2010'"),
    ],
  ])("on a document with %s", async (_, text) => {
    const { summary, verdicts } = await judge(text);
    expect([summary.format, summary.batch.aip, summary.batch.year, verdicts]).toEqual(["edas", "ZZ", 2010, "AA"]);
  });

  test("and a mistake in the first POLICY does not choose the lane", async () => {
    const tags = [
      { REINSURANCE_YEAR: "2001", APPROVED_INS_PROVIDER: "ZY" },
      { POLICY_NUMBER: 1 },
      { POLICY_NUMBER: 2 },
    ];
    expect((await judge(document(tags.map((each) => policy([payment()], each))))).verdicts).toBe("RAA");
  });
});

test("a document received long after its year gets a notice", async () => {
  expect((await judge(DOCUMENT)).summary.notices.join()).toContain("reinsurance year 2010 (2009-07-01 to 2014-10-31)");
});

test("a section within an earlier answer does not vanish with it", async () => {
  const { verdicts, finding } = await judge(batchOf(payment({ ERRORS: disbursement() })));
  expect([verdicts, finding(22400002).received]).toEqual(["R", "ERRORS/DISBURSEMENT"]);
});

test("a tag sent as an attribute is not overlooked", async () => {
  const { summary } = await judge(batchOf(payment(), keyed("PAYMENT", `${flags(2)} PAID_AMOUNT="40.00"`)));
  expect(summary.recordTypes.PAYMENT.dollars.accepted).toBe("290.00");
});

test.each([
  [{ PAID_DT: "NULL" }, "NULL is a database's mark for no value. Where there is none, leave the tag out."],
  [{ RECORD_NUMBER: "0\u200b1" }, "It holds an invisible character, U+200B."],
])("%j is rejected, with its cause", async (tags, cause) => {
  const { verdicts, summary } = await judge(batchOf(payment(tags)));
  expect([verdicts, summary.findings.first[0].message]).toEqual(["R", expect.stringContaining(cause)]);
});

describe("seeded properties", () => {
  test("each section of the damaged sample is counted and answered, or the document is refused", () => {
    const sample = readFileSync("events/samples/edas-2010.xml");
    const property = fc.asyncProperty(mutations, async (changes) => {
      const bytes = mutate(sample, changes);
      const lanes = new Lanes();
      const result = await lanes.submit(bytes);
      const { status, refusal, records } = result.summary;
      if (status === "refused") return void expect(refusal.message).not.toBe("");
      const starts = bytes.toString("latin1").match(/<(?:PAYMENT|DISBURSEMENT)[\s>]/g) ?? [];
      const named = [
        ...result
          .lines("findings.csv")
          .join()
          .matchAll(/It holds (\d+) other section/g),
      ];
      expect(named.reduce((sum, [, count]) => sum + Number(count), records.sent)).toBe(starts.length);
      expect(flagsOf(result)).toHaveLength(records.sent);
      expect(await lanes.faults()).toEqual([]);
    });
    return fc.assert(property, fuzzing(80));
  });

  test.each(["412875390", "412-87-5390", "41-2875390", "412.87.5390", "412\u201387\u20135390", "4128753901919191919"])(
    "the Tax ID %s is shown nowhere, wherever it is put",
    async (id) => {
      // Nine digits in the place of an amount or a check number are one.
      const isNumber = (name) => /AMOUNT|DRAFT_NUM/.test(name) && id.length === 9;
      const each = (tags, make) =>
        [...Object.keys(tags), "AUTHORIZATION_NUM", "SSN"]
          .filter((name) => !isNumber(name))
          .map((name) => make({ [name]: id }));
      // An XML name cannot hold an en dash.
      const inName = id.replaceAll("\u2013", "-");
      const sections = [
        ...each(PAYMENT_TAGS, payment),
        ...each(DISBURSEMENT_TAGS, disbursement),
        payment({}, flags(id, id)),
        payment({ [`SSN${inName}`]: "" }),
        element(`INSURED${inName}`, { TAX_ID: id }),
        crop(
          id,
          disbursement(),
          disbursement({ RECORD_NUMBER: 2 }),
          keyed("DISBURSEMENT", flags(3), { RECORD_NUMBER: 3 }),
        ),
      ];
      const policies = [
        ...sections.map((section, index) => policy([section], { POLICY_NUMBER: index + 1 })),
        ...each(POLICY_TAGS, (tags) => policy([payment()], tags)),
      ];
      const lanes = new Lanes({ aip: "ZZ", year: 2010 });
      const result = await lanes.submit(document(policies));
      expect(await shownBy(result, lanes)).not.toMatch(/412.?87.?539|41.?287539/);
      expect(responseOf(result).split(id)).toHaveLength(document(policies).split(id).length);
    },
  );
});
