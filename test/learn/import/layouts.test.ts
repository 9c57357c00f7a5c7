import { describe, expect, test } from "vitest";
import { p10, p11, p14, p20, p20a, set, table } from "../../pass/records.ts";
import { judge } from "../../support/lanes.ts";
import {
  asCsv,
  asPrinted,
  asTabs,
  IN_FORCE_KEY,
  INSPECTION,
  imported,
  OUTPUTS,
  opening,
  POLICY_KEY,
} from "./exhibits.ts";

const exhibit = (code, name, rows, year = 2027) =>
  asTabs({ code, name, year, rows: [...opening(code), ...rows, ...OUTPUTS] });
const text = (name, length, flags = "", ...rules) => [name, "Character", length, "", flags, ...rules];
const key = (name, code) =>
  text(
    name,
    15,
    "R",
    `${name} must be unique within the corresponding Policy Producer, "P10" record for each "${code}" record.`,
  );
const notCheckedIn = ({ summary }) => JSON.stringify(summary.notChecked);

describe("a new record type", () => {
  // Field 11 is an output field, so Damaged Share is the eleventh that is sent.
  const GOOD = "ZZ|2027|P71|POL|CROP|VISIT|H|20260920|20260901|12|0.250|-120.50|19|";

  test("gives one layout file from all three forms", async () => {
    const [tabs, ...others] = await Promise.all([asTabs, asCsv, asPrinted].map((form) => imported(form(INSPECTION))));
    expect(tabs.file.name).toBe("2027-rma-P71.layout.json");
    expect(tabs.doubts).toEqual([]);
    for (const { file } of others) expect(file).toEqual(tabs.file);
  });

  test("is judged as its exhibit says", async () => {
    const { reference } = await imported(asTabs(INSPECTION));
    const cases = [
      ["A", {}],
      ["A", { 7: "R", 9: "", 10: "", 11: "", 12: "" }],
      ["A", { 8: "20261201", 9: "20261201", 10: "500", 11: "1.000" }],
      ["R", { 5: "OTHER" }],
      ["R", { 7: "X", 9: "" }],
      ["R", { 8: "" }],
      ["R", { 8: "20261202" }],
      ["R", { 9: "" }],
      ["R", { 7: "R" }],
      ["R", { 9: "20260921" }],
      ["R", { 10: "0" }],
      ["R", { 10: "501" }],
      ["R", { 11: "1.001" }],
      ["R", { 11: "0.2500" }],
      ["R", { 11: "-0.25" }],
      ["R", { 12: "100000.00" }],
      ["R", { 13: "03" }],
    ];
    const records = cases.map(([, changes], index) => set(GOOD, { 6: `K${index}`, ...changes }));
    const { verdicts } = await judge([p10(), p14(), ...records], { reference });
    expect(cases.map(([, changes], index) => [verdicts[index + 2], changes])).toEqual(cases);
    expect((await judge([p10(), p14({ 8: "90" }), GOOD], { reference })).verdicts).toBe("AAR");
    expect((await judge([p10(), p14(), GOOD, GOOD], { reference })).verdicts).toBe("AARR");
  });

  test("lists the sentences that are not rules, and a batch reports them", async () => {
    const { reference, sentences } = await imported(asTabs(INSPECTION));
    expect(sentences.filter(({ status }) => status === "not-checked")).toMatchObject([
      { field: 12, text: expect.stringContaining("inspector's worksheet") },
      { field: undefined, text: "An orchard must be inspected at least once in five years." },
    ]);
    const reported = notCheckedIn(await judge([p10(), p14(), GOOD], { reference }));
    expect(reported).toContain("inspector's worksheet");
    expect(reported).toContain("once in five years");
  });

  test("masks a personal field", async () => {
    const { reference } = await imported(asTabs(INSPECTION));
    const result = await judge([p10(), p14(), set(GOOD, { 14: "ABCDEFGHIJK" })], { reference });
    expect(result.verdicts).toBe("AAR");
    expect(result.lines("findings.csv").join()).not.toContain("ABCDEFGHIJK");
  });

  test("does not require a field whose flag could be either, and a batch says so", async () => {
    const { reference, doubts } = await imported(
      asTabs(INSPECTION).replace("CCYYMMDD\t\tY\tVisit", "CCYYMMDD\tY\tVisit"),
    );
    expect(doubts).toMatchObject([{ field: 8, text: expect.stringContaining("under BUS Key or under Req?") }]);
    const result = await judge([p10(), p14(), set(GOOD, { 8: "" })], { reference });
    expect(result.verdicts).toBe("AAA");
    expect(notCheckedIn(result)).toContain("Visit Date has a flag");
  });

  test("lists its missing rows, and restores one that Winnow knows", async () => {
    const { reference, doubts } = await imported(asTabs(INSPECTION).replace(/^P71\t\*?\t(?:10|19)\t.*\n/gm, ""));
    expect(doubts).toMatchObject([
      { field: 10, text: expect.stringContaining("no row for field 10") },
      { field: 19, text: expect.stringContaining('"Batch Number" was put there') },
    ]);
    const result = await judge([p10(), p14(), set(GOOD, { 10: "ANY" })], { reference });
    expect(result.lines("accepted.txt")[2].split("|").slice(18)).toEqual(["1", "1", "A"]);
    expect(notCheckedIn(result)).toContain("no row for field 10");
  });

  test("may hang from another that is imported with it, and read its fields", async () => {
    const child = exhibit("P71A", "Tree Sample", [
      POLICY_KEY,
      text(
        "AIP Orchard Inspection Key",
        15,
        "R",
        'AIP Orchard Inspection Key must match the parent Orchard Inspection, "P71" record.',
      ),
      key("AIP Tree Sample Key", "P71A"),
      ["Dent Count", "Numeric", 3, "999", "", 'Dent Count is required when Visit Reason Code equals Hail, "H".'],
    ]);
    const { reference } = await imported([child, asTabs(INSPECTION)]);
    const samples = ["VISIT|T1|4", "VISIT|T2|", "NONE|T3|4"].map((end) => `ZZ|2027|P71A|POL|${end}`);
    expect((await judge([p10(), p14(), GOOD, ...samples], { reference })).verdicts).toBe("AAAARR");
  });

  test("lists a sentence whose rule the loader refuses, and keeps the others", async () => {
    const { entry, doubts } = await imported(
      exhibit("P76", "Crew", [
        POLICY_KEY,
        key("AIP Crew Key", "P76"),
        text("Crew Code", 2, "", ...Array.from({ length: 50 }, (_, code) => `Crew Code must not equal "${code}".`)),
      ]),
    );
    // A field has room for 49 Rule IDs.
    expect(entry.rules).toHaveLength(49);
    expect(entry.fields[5].notChecked).toEqual(['Crew Code must not equal "49".']);
    expect(doubts).toMatchObject([{ field: 6, text: expect.stringContaining("cannot hold its rule") }]);
  });

  test("may belong to no policy", async () => {
    const { reference } = await imported(
      exhibit("P72", "Weather Station", [
        text(
          "AIP Weather Station Key",
          15,
          "K R",
          'AIP Weather Station Key must be unique within the submitted "P72" records.',
        ),
        text("Station Name", 20, "R"),
      ]),
    );
    const stations = ["A|Ames", "B|", "C|Boone", "C|Perry"].map((end) => `ZZ|2027|P72|${end}`);
    expect((await judge(stations, { reference })).verdicts).toBe("ARRR");
  });

  test("may be an indemnity, which counts in its claim", async () => {
    const { reference } = await imported(
      exhibit("P73", "Smoke Indemnity", [
        POLICY_KEY,
        IN_FORCE_KEY,
        key("AIP Smoke Indemnity Key", "P73"),
        [
          "Claim Number",
          "Numeric",
          8,
          "99999999",
          "R",
          'Claim Number must equal the Claim Number from the Loss Total, "P20" record.',
        ],
        ["AIP Indemnity Amount", "Numeric", 10, "9999999999", "R"],
      ]),
    );
    const batch = (amount) => [p10(), p14(), p20(), p20a(), `ZZ|2027|P73|POL|CROP|IND|7001|${amount}`];
    expect((await judge(batch(500), { reference })).verdicts).toBe("AAAAA");
    expect((await judge(batch(499), { reference })).verdicts).toBe("AARRR");
  });

  test("looks a county up within its policy's state", async () => {
    const county = text(
      "Orchard County Code",
      3,
      "",
      'Orchard County Code must be valid; edit with the County ADM, "A00440".',
    );
    const { reference } = await imported(
      exhibit("P74", "Orchard", [POLICY_KEY, key("AIP Orchard Key", "P74"), county]),
    );
    reference["2027_A00440_County_YTD.txt"] = table("State Code|County Code", "19|153", "20|155");
    const orchards = ["A|153", "B|155", "C|"].map((end) => `ZZ|2027|P74|POL|${end}`);
    expect((await judge([p10(), ...orchards], { reference })).verdicts).toBe("AARA");
  });
});

describe("a provisional record type", () => {
  const ROWS = [
    POLICY_KEY,
    IN_FORCE_KEY,
    text("AIP Acreage Key", 15, "", 'AIP Acreage Key must match the parent Acreage, "P11" record.'),
    key("AIP Production Loss Detail Key", "P21"),
    text("AIP Adjuster Key", 15),
    ["Insured Loss Signature Date", "Date", 8, "CCYYMMDD", ""],
    text("Stage Code", 2, "R", 'Stage Code must be "H" or "UH".'),
    text("Reserved", 5),
    text("Reserved", 5),
    ["AIP Indemnity Amount", "Numeric", 11, "S9999999999", "R"],
    [
      "Claim Number",
      "Numeric",
      8,
      "99999999",
      "R",
      'Claim Number must equal the Claim Number from the Loss Total, "P20" record.',
    ],
    ["Indemnity Amount", "Numeric", 11, "S9999999999", "*"],
  ];
  const P21 = "ZZ|2027|P21|POL|CROP|ACRE|IND|||UH|||500|7001";
  const batch = (changes) => [p10(), p14(), p11(), p20(), p20a(), set(P21, changes)];

  test("takes the exhibit's places and names, and keeps Winnow's rules", async () => {
    const { reference, doubts } = await imported(exhibit("P21", "Production Loss Detail", ROWS));
    const good = await judge(batch(), { reference });
    expect(good.verdicts).toBe("AAAAAA");
    expect(good.lines("accepted.txt").at(-1).split("|")).toHaveLength(21);
    for (const changes of [{ 13: "499" }, { 10: "X" }, { 14: "" }])
      expect((await judge(batch(changes), { reference })).verdicts).toBe("AAARRR");
    expect((await judge(batch({ 6: "NONE" }), { reference })).causes).toHaveLength(1);
    expect(doubts.map((doubt) => doubt.text)).toEqual([
      expect.stringContaining('"MC Claim Key" is not in the exhibit'),
      expect.stringContaining('"Total Production Loss Amount" is not in the exhibit'),
      expect.stringContaining('Winnow calls "AIP Loss Adjuster Key"'),
      expect.stringContaining('Winnow calls "Signature Date"'),
    ]);
  });

  test("may be the policy itself, an agent, or a record that names an agent", async () => {
    const agentKey = (flags, sentence) =>
      text("AIP Insurance Agent Key", 15, flags, `AIP Insurance Agent Key ${sentence}`);
    const matchesAgent = 'must match the parent Insurance Agent, "P55" record.';
    const { reference, exhibits } = await imported([
      exhibit("P10", "Policy Producer", [
        text(
          "AIP Policy Producer Key",
          15,
          "K R",
          'AIP Policy Producer Key must be unique within the submitted "P10" records.',
        ),
        text("Policy Number", 7, "R"),
        text("PIC Code", 3, "R"),
        text("Location State Code", 2, "R", 'Location State Code must be valid; edit with the State ADM, "A00520".'),
        text("Tax ID", 9),
        text("Last Name", 25, "", "Last Name is required when Tax ID exists."),
      ]),
      exhibit("P14", "Insurance In Force", [
        POLICY_KEY,
        key("AIP Insurance In Force Key", "P14"),
        agentKey("", matchesAgent),
        text("Location County Code", 3, "R"),
        text("Insurance Plan Code", 2, "R"),
        ["Commodity Year", "Numeric", 4, "CCYY", "R"],
        text("Commodity Code", 4, "R"),
      ]),
      exhibit("P55", "Insurance Agent", [
        agentKey("K R", 'must be unique within the submitted "P55" records.'),
        text("Agent SSN", 9, "R"),
      ]),
      exhibit("P55A", "Insurance Agency", [
        agentKey("K R", matchesAgent),
        text(
          "AIP Insurance Agency Key",
          15,
          "K R",
          "AIP Insurance Agency Key must be unique within the parent Insurance Agent.",
        ),
      ]),
    ]);
    expect(exhibits.flatMap(({ sentences }) => sentences.filter(({ status }) => status === "not-checked"))).toEqual([]);
    const crop = (changes) => p14({ 9: "2027", 10: "0041", ...changes });
    const agents = ["P55|AG|900000001", "P55A|AG|X", "P55A|AG|Y", "P55A|NONE|Z"].map((end) => `ZZ|2027|${end}`);
    const policies = [
      p10(),
      crop({ 6: "AG" }),
      crop({ 5: "B", 6: "NONE" }),
      `${p10({ 4: "TWO", 5: "0410018" })}|900000002|`,
    ];
    expect((await judge([...agents, ...policies], { reference })).verdicts).toBe("AAARAARR");
  });

  test("carries further fields through when the text has lost its last pages", async () => {
    const rows = [
      ...opening("P11"),
      POLICY_KEY,
      IN_FORCE_KEY,
      key("AIP Acreage Key", "P11"),
      text("Unit Code", 2, "R"),
    ];
    const { reference, doubts } = await imported(asTabs({ code: "P11", name: "Acreage", year: 2027, rows }));
    expect(doubts).toMatchObject([{ text: expect.stringContaining("The text ends at field 7") }]);
    const acres = [`${p11()}|BU|12.5|more`, `${p11({ 6: "B" })}||12.5|more`];
    expect((await judge([p10(), p14(), ...acres], { reference })).verdicts).toBe("AAAR");
  });
});

describe("another issue of a built-in exhibit", () => {
  const payment = (year) =>
    exhibit(
      "P12",
      "Payment",
      [
        POLICY_KEY,
        key("AIP Payment Key", "P12"),
        text("Payment Type Code", 2, "R"),
        ["Payment Amount", "Numeric", 13, "9999999999.99", "R", "Payment Amount must not exceed 100."],
        ["Payment Date", "Date", 8, "CCYYMMDD", ""],
        text("Pre Payment Flag", 1, "R"),
        text("Bank Code", 4),
        text("Eligibility Code", 8, "*"),
      ],
      year,
    );

  test("adds what is new, and lists each difference", async () => {
    const { reference, doubts } = await imported(payment(2027));
    const payments = ["A|00|100.00|20260812|Y|B001", "B|00|100.01|20260812|Y|", "C|00|5.00||Y|"];
    expect((await judge([p10(), ...payments.map((end) => `ZZ|2027|P12|POL|${end}`)], { reference })).verdicts).toBe(
      "AARR",
    );
    expect(doubts).toContainEqual(expect.objectContaining({ field: 10, text: expect.stringContaining("P12 (2025)") }));
    expect(doubts[0].text).toContain("whose rules still apply");
  });

  test("applies only until the next issue, whether that is imported or built in", async () => {
    const { exhibits } = await imported([payment(2027), payment(2020), payment(2022)]);
    expect(exhibits.map(({ from, until }) => [from, until])).toEqual([
      [2020, 2021],
      [2022, 2024],
      [2027, undefined],
    ]);
  });
});

test("an exhibit with no year needs one given", async () => {
  const undated = asTabs(INSPECTION).replaceAll("Reinsurance Year: 2027", "");
  await expect(imported(undated)).rejects.toThrow(/Give it with --year/);
  expect((await imported(undated, { year: 2026 })).from).toBe(2026);
});

test("two exhibits for one record type and year are refused", () =>
  expect(imported([asTabs(INSPECTION), asCsv(INSPECTION)])).rejects.toThrow(/both lay out P71 for 2027/));

test("an exhibit of a record that is only returned is skipped", async () => {
  const returned = asTabs({ code: "P98", name: "Echo", year: 2027, rows: OUTPUTS });
  expect((await imported([returned, asTabs(INSPECTION)])).notices).toEqual([expect.stringContaining("Skipped P98")]);
});
