import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { writeElement, writeSection } from "../../lib/formats/edas/write/write.ts";
import { judge, Lanes } from "../support/lanes.ts";
import {
  batchOf,
  DISBURSEMENT_TAGS,
  disbursement,
  document,
  element,
  flags,
  flagsOf,
  keyed,
  POLICY_TAGS,
  PREMIUM,
  paid,
  payment,
  policy,
  responseOf,
} from "./sections.ts";

const DOCUMENT = batchOf(payment(), "<NOTE by='Zoë'>a &amp; b<!-- c --></NOTE>", paid(2, -251), disbursement());
const withoutAnswers = (text) =>
  text.replace(/\s*<TRANSACTION_FLAG>.<\/TRANSACTION_FLAG>(\s*<ERRORS>.*?<\/ERRORS>)?/gs, "");
const expectWellFormed = (text) => expect(() => new SaxesParser().write(text).close()).not.toThrow();

describe("response.xml", () => {
  test("is the document, with each answer laid out like its section's tags", async () => {
    const lines = (...answer) =>
      batchOf(
        ["<PAYMENT PROCESS_FLAG='3'>", "  <RECORD_NUMBER>7</RECORD_NUMBER>", ...answer, "</PAYMENT>"].join("\r\n"),
      );
    expect(responseOf(await judge(lines()))).toBe(
      lines(
        "  <TRANSACTION_FLAG>N</TRANSACTION_FLAG>",
        "  <ERRORS>",
        '    <ERROR RULE_ID="22401005" TAG="RECORD_NUMBER" RECEIVED="7">RECORD_NUMBER must name a stored PAYMENT when PROCESS_FLAG is 2, 3, 5 or 7.</ERROR>',
        "  </ERRORS>",
      ),
    );
  });

  test("can be sent again, and then has only the new answers", async () => {
    const response = responseOf(await judge(DOCUMENT));
    expect(responseOf(await judge(response))).toBe(response);
  });

  test("leaves all else untouched, also in a document of many pieces", async () => {
    const policies = Array.from({ length: 600 }, (_, index) =>
      policy([payment(), PREMIUM, disbursement()], { POLICY_NUMBER: index + 1 }),
    );
    const text = `<?xml version="1.0"?>\n<!-- 🌽 -->${document(policies)}<?end?>\n`;
    const result = await judge(text, { settings: { shardRecords: 100 } });
    expect([result.summary.records.accepted, withoutAnswers(responseOf(result))]).toEqual([1200, text]);
  });

  test("answers an empty section", async () => {
    expect(responseOf(await judge(batchOf("<Payment />")))).toMatch(
      /<Payment ><TRANSACTION_FLAG>N<.*<\/ERRORS><\/Payment>/,
    );
  });

  test("is UTF-8, and says so", async () => {
    const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${DOCUMENT}`;
    expect(withoutAnswers(responseOf(await judge(Buffer.from(`\n${declared("ISO-8859-1")}`, "latin1"))))).toBe(
      declared("UTF-8"),
    );
  });
});

test.each([
  ["names in small letters", DOCUMENT.replace(/<\/?\w+/g, (name) => name.toLowerCase())],
  ["a namespace prefix", DOCUMENT.replace(/<(\/?)(?=\w)/g, "<$1e:").replace("<e:EDAS", '$& xmlns:e="urn:e"')],
  ["POLICY as its root", policy([payment(), paid(2, -251), disbursement()])],
  [
    "the POLICY's tags after its sections",
    document([
      element("POLICY", {}, "", payment() + paid(2, -251) + disbursement() + element("X", POLICY_TAGS).slice(3, -4)),
    ]),
  ],
  ["spaces and CDATA around values", DOCUMENT.replace(/>([\w./-]+)</g, ">\n <![CDATA[$1]]> <")],
  ["UTF-16 and CRLF", Buffer.from(`\uFEFF${DOCUMENT.replaceAll("\n", "\r\n")}`, "utf16le")],
])("a document with %s gets the same answers", async (_, content) => expect(flagsOf(await judge(content))).toBe("YNY"));

test.each([
  ["malformed-xml", DOCUMENT.replace("</CROP_YEAR>", "</CROP>"), {}, /line 3, column 65/],
  ["malformed-xml", DOCUMENT.slice(0, -20), {}, /line \d+, column \d+/],
  ["xml-doctype", `<!DOCTYPE EDAS [<!ENTITY a "b">]>${DOCUMENT}`, {}, /DOCTYPE/],
  ["xml-too-deep", DOCUMENT, { maxXmlDepth: 3 }, /limit of 3/],
  ["section-too-long", DOCUMENT, { maxLineBytes: 100 }, /PAYMENT on line 3/],
  ["policy-too-large", DOCUMENT, { maxPolicyRecords: 2 }, /line 6/],
  ["too-many-records", DOCUMENT, { maxRecords: 2 }, /line 6/],
])("%s is refused, and stores nothing", async (code, content, settings, message) => {
  const { summary, changes } = await judge(content, { settings });
  expect([summary.refusal, changes.size]).toEqual([{ code, message: expect.stringMatching(message) }, 0]);
});

test("the value of a tag that Winnow does not know reaches no report", async () => {
  const { files } = await judge(batchOf(payment({ TAX_ID: "123456789" })));
  for (const name of ["findings.csv", "summary.json", "report.html"])
    expect(Buffer.from(files.get(name)).toString()).not.toContain("123456789");
});

test("the sample has two mistakes", async () => {
  const result = await judge(readFileSync("events/samples/edas-2010.xml"));
  expect([flagsOf(result), result.causes]).toEqual(["YYYNYNY", [22403003, 25008004]]);
});

describe("seeded properties", () => {
  const RUNS = { seed: 2010, numRuns: 60 };
  const digits = (most) => fc.stringMatching(new RegExp(`^0?[1-9]\\d{0,${most - 2}}$`));

  test("what is written is stored, and retrieved as it was written", () => {
    const values = fc.record({
      RECORD_NUMBER: digits(3),
      CLAIM_NUMBER: digits(8),
      TOTAL_LOSS_CODE: fc.constantFrom(..."DEFMOPR"),
      ESCROW_DRAFT_NUM: digits(9),
      TOTAL_AMOUNT: fc.stringMatching(/^\+?[1-9]\d{0,8}(\.\d\d?)?$/),
    });
    const property = fc.asyncProperty(values, fc.string({ unit: "grapheme" }), async (changed, note) => {
      const tags = { ...DISBURSEMENT_TAGS, ...changed };
      const write = (section) =>
        writeSection("POLICY", POLICY_TAGS, {}, [writeElement("NOTE", "", { text: note }), section]);
      const lanes = new Lanes();
      await lanes.submit(write(writeSection("DISBURSEMENT", tags)));
      const result = await lanes.submit(
        write(writeSection("DISBURSEMENT", { RECORD_NUMBER: tags.RECORD_NUMBER }, { PROCESS_FLAG: "7" })),
      );
      expect(responseOf(result)).toBe(write(element("DISBURSEMENT", { ...tags, TRANSACTION_FLAG: "Y" }, flags(7))));
    });
    return fc.assert(property, RUNS);
  });

  test("a damaged document is refused, or answered section by section in well-formed XML", () => {
    const places = [...DOCUMENT.matchAll(/>/g)].map(({ index }) => index + 1);
    const insert = fc.constantFrom(
      "<",
      "&",
      "-",
      "9",
      "&lt;",
      "<PAYMENT/>",
      "<POLICY/>",
      "<a>b</a>",
      "<constructor/>",
      "<ERRORS/>",
      PREMIUM,
      payment(),
      policy([payment()]),
    );
    const property = fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom(...places), insert, fc.constantFrom(0, 0, 0, 1)), { maxLength: 4 }),
      async (damages) => {
        let text = DOCUMENT;
        for (const [at, inserted, cut] of damages.toSorted(([a], [b]) => b - a))
          text = text.slice(0, at) + inserted + text.slice(at + cut);
        const lanes = new Lanes();
        const result = await lanes.submit(text);
        if (result.summary.status === "refused") return void expect(result.summary.refusal.code).toBe("malformed-xml");
        expectWellFormed(responseOf(result));
        expect(flagsOf(result)).toHaveLength(result.summary.records.sent);
        expect(result.summary.records.sent).toBeGreaterThanOrEqual(3);
        expect(await lanes.faults()).toEqual([]);
      },
    );
    return fc.assert(property, { ...RUNS, numRuns: 150 });
  });

  test("any run of payments is answered as a plain model answers it, in one batch or in many", () => {
    const step = fc.tuple(
      fc.constantFrom(1, 1, 2, 3, 7),
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: -5, max: 8 }),
    );
    const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
      let model = {};
      const expected = steps.map(([process, number, amount]) => {
        const next = process === 7 ? model : { ...model, [number]: process === 3 ? undefined : amount };
        const sum = Object.values(next).reduce((total, each = 0) => total + each, 0);
        if ((process === 1) !== (model[number] === undefined) || sum < 0) return "N";
        model = next;
        return process === 3 ? "D" : "Y";
      });
      const sections = steps.map(([process, number, amount]) =>
        process > 2
          ? keyed("PAYMENT", flags(process), { RECORD_NUMBER: number })
          : paid(number, amount, flags(process)),
      );
      expect(flagsOf(await judge(batchOf(...sections)))).toBe(expected.join(""));
      const lanes = new Lanes();
      for (const [index, section] of sections.entries())
        expect(flagsOf(await lanes.submit(batchOf(section)))).toBe(expected[index]);
      expect(await lanes.faults()).toEqual([]);
    });
    return fc.assert(property, { ...RUNS, numRuns: 25 });
  });
});
