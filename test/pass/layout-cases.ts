import * as good from "./records.ts";

const { set, policy, p10, p20, p20a, i60, SWINE_MARGINS, tables } = good;

/*
 * What each exhibit or reading says of its fields, set down apart from the layouts in lib/: for each field from 5 on,
 * its longest length, then `!` if it is required and `t` if a list or table must hold it.
 * `with` are the other records that make a good batch.
 */
const claimed = [...policy(), p20(), p20a()];
const repeat = (spec, times) => Array(times).fill(spec).join(" ");
const TYPES = [
  { base: 100, record: good.p10(), with: [], fields: "7! 3! 2!t 15", key: 4 },
  { base: 110, record: good.p11(), with: policy(), fields: "15! 15!", key: 6, underP14: true },
  { base: 120, record: good.p12(), with: [p10()], fields: "15! 2!t 13! 8 1!t", key: 5, closed: true },
  { base: 130, record: good.p13(), with: policy(), fields: "15! 15!", key: 6, underP14: true },
  { base: 140, record: good.p14(), with: [p10()], fields: "15! 15 3! 2!t 4!t 4!", key: 5 },
  {
    base: 160,
    record: good.p16(),
    with: [p10(), good.lgm14()],
    fields: `15! 15! 3! 3! 8! 13! ${repeat(10, 10)} ${repeat(18, 23)}`,
    key: 6,
    underP14: true,
  },
  { base: 200, record: p20(), with: [...policy(), p20a({ 12: "0" })], fields: "15! 8! 8", key: 5, closed: true },
  {
    base: 201,
    record: p20a({ 12: "0" }),
    with: [...policy(), p20()],
    fields: "15! 15! 4 1t 15 9 8 14",
    key: 6,
    closed: true,
  },
  { base: 210, record: good.p21(), with: claimed, fields: "15! 15 15! 15 8 8! 14! 8 14", key: 7, underP14: true },
  {
    base: 220,
    record: good.p22(),
    with: [...claimed, good.p13()],
    fields: `15! 15! 15! 15 8! ${repeat(100, 5)} 14!`,
    key: 7,
    underP14: true,
  },
  { base: 230, record: good.p23(), with: claimed, fields: "15! 15 15! 8! 14!", key: 7, underP14: true },
  {
    base: 240,
    record: good.p24(),
    with: [p10(), good.lgm14(), good.p16(), p20(), p20a()],
    fields: `15! 15! 15! 8! 11! 1t 1t ${repeat(10, 10)}`,
    key: 7,
    underP14: true,
    closed: true,
  },
  { base: 250, record: good.p25(), with: claimed, fields: "15! 15 15! 8! 14!", key: 7, underP14: true },
  { base: 280, record: good.p28(), with: claimed, fields: "15! 15 15! 8! 14!", key: 7, underP14: true },
  { base: 490, record: good.p49(), with: [], after: [[p10()]], fields: "2!", key: 4, closed: true },
  { base: 90, record: good.p09(), with: [], fields: "7 2 3 2 4 4 3", key: 4, standalone: true },
  { base: 150, record: good.p15(), with: policy(), fields: "15! 15! 4 4 3", key: 6, underP14: true },
  { base: 190, record: good.p19(), with: policy(), fields: `15! 15! 15 ${repeat(3, 7)}`, key: 6, underP14: true },
  { base: 260, record: good.p26(), with: policy(), fields: "15! 15 15 15 15 15!", key: 10, underP14: true },
  { base: 270, record: good.p27(), with: policy(), fields: "15! 15 15 15! 1", key: 8, underP14: true },
  { base: 480, record: good.p48(), with: [], fourth: "6!t", fields: "", key: 4, standalone: true, closed: true },
  { base: 550, record: good.p55(), with: [], fields: "9 25 20 20 10 15 8 43 1 8 8", key: 4, standalone: true },
  { base: 600, record: i60(), with: [], fields: "8!", key: 4 },
  { base: 601, record: good.i60a(), with: [i60()], fields: "" },
  { base: 602, record: good.i60b(), with: [i60()], fields: "" },
  {
    base: 650,
    record: good.i65(),
    with: [i60()],
    fields: "15! 15 7 3t 2t 8! 9! 8! 8! 4! 4!t 3 3 3!",
    key: 5,
    closed: true,
  },
];

function casesOf({ base, record, with: others, after, fields, key, underP14, closed, standalone, fourth = "15!" }) {
  const [, year, code] = record.split("|");
  const isProducer = code.startsWith("I");
  const needsP10 = !isProducer && !standalone && !["P10", "P49"].includes(code);
  const reference = { ...SWINE_MARGINS, ...tables("D00100", "D06100", "D06101", "A00420", "A00460") };
  const options = { aip: "ZZ", year: isProducer ? 9999 : Number(year), reference, after };
  const breaks = (field, sequence, line, more = {}) => ({
    rule: base * 10_000 + field * 100 + sequence,
    line,
    others,
    ...options,
    ...more,
  });
  const without = (type) => others.filter((line) => line.split("|")[2] !== type);

  const specs = ["2!t", "4!", "", fourth, ...fields.split(" ").filter(Boolean)];
  const cases = specs.flatMap((spec, index) => {
    const number = index + 1;
    const length = Number.parseInt(spec, 10);
    const change = (value) => set(record, { [number]: value });
    return [
      spec !== "" && breaks(number, 52, change("9".repeat(length + 1))),
      spec.includes("!") && breaks(number, 51, change("")),
      spec.includes("t") && breaks(number, 53, change("9".repeat(length))),
    ];
  });
  // A policy key, even a malformed one, cannot stand beside a policy number.
  if (code === "I65") cases.find((each) => each.rule === 6500652).line = good.keyedI65({ 6: "9".repeat(16) });
  return [
    ...cases,
    breaks(1, 61, set(record, { 1: "ZY" }), { reference: SWINE_MARGINS }),
    breaks(2, 61, record, isProducer ? { year: 2027 } : { line: set(record, { 2: "2026" }) }),
    breaks(0, 52, record, { suspended: [code] }),
    !closed && breaks(0, 56, set(record, { [specs.length + 1]: "a\uFFFDb" })),
    closed && breaks(0, 51, set(record, { [specs.length + 1]: "extra" })),
    breaks(0, 58, `${set(record, { [specs.length + 1]: "" })}${p10({ 4: "LOST" })}`),
    key && breaks(key, 62, record, { others: [...others, record], also: code === "P24" ? [2400602] : [] }),
    underP14 &&
      breaks(5, 61, set(record, { 5: "OTHER" }), {
        also: code === "P22" || code === "P24" ? [base * 10_000 + 601] : [],
      }),
    underP14 && breaks(0, 54, record, { others: [...without("P14"), set(others[1], { 10: "" })] }),
    needsP10 && breaks(4, 61, record, { others: without("P10") }),
    needsP10 && breaks(0, 53, record, { others: [...without("P10"), p10({ 5: "" })] }),
    isProducer && code !== "I60" && breaks(4, 61, record, { others: [] }),
    isProducer && breaks(0, 55, record, { others: [...others, good.i65({ 5: "BAD", 11: "" })] }),
  ].filter(Boolean);
}

/** Each has a `line` that must get that rule's finding, and no other but those in `also`, when sent after `others`. */
export const LAYOUT_CASES = TYPES.flatMap(casesOf);

export const GOOD_BATCHES = TYPES.map(({ record, with: others, after = [] }) => ({
  record,
  batch: [...others, record],
  after,
}));

/** By Rule ID base, the number of an optional text field and of a date field. A carried field is text. */
const TEXT_FIELDS = { 100: 8, 140: 6, 201: 9, 210: 8, 220: 10, 650: 6 };
const DATE_FIELDS = { 120: 8, 160: 9, 201: 11, 210: 9, 550: 11, 600: 5, 650: 12 };

export const WARNING_CASES = TYPES.flatMap(({ base, record, with: others, after, fields }) => {
  const past = 5 + fields.split(" ").filter(Boolean).length;
  const warns = (sequence, changes) => ({ rule: base * 10_000 + sequence, line: set(record, changes), others, after });
  return [
    warns(59, { [TEXT_FIELDS[base] ?? past]: "NULL" }),
    ...(base in DATE_FIELDS ? [warns(60, { [DATE_FIELDS[base]]: "19000101" })] : []),
  ];
});
