import {
  claim,
  escrow,
  i60,
  i65,
  keyedI65,
  lgm14,
  p10,
  p11,
  p12,
  p13,
  p14,
  p16,
  p20,
  p20a,
  p21,
  p22,
  p23,
  p24,
  p25,
  p28,
  p49,
  policy,
  SWINE_MARGINS,
  tables,
} from "./records.ts";

/*
 * For each declared rule: a batch that breaks it, and the verdicts that the exhibit gives its records.
 * `after` are earlier batches. `also` are the rules that no batch can avoid breaking with this one.
 */
const breaks = (rule, batch, verdicts, more = {}) => ({ rule, batch, verdicts, ...more });

const withDisbursement = (rule, disbursement, more = {}) => {
  const amount = disbursement.split("|")[11] || "0";
  return breaks(rule, [...policy(), p20(), disbursement, p21({ 11: amount })], "AARRR", more);
};
const lgm = (...records) => [p10(), lgm14(), p20(), p20a(), ...records];
const swine = { reference: SWINE_MARGINS };
const debt = (rule, changes, more) => breaks(rule, [i60(), i65(changes)], "RR", more);
const keyedDebt = (rule, changes, more) =>
  breaks(rule, [i60(), keyedI65(changes)], "RR", { after: [policy()], ...more });
const mcPair = [
  ...policy("ONE"),
  ...claim({ key: "ONE", mc: 9, lost: "400" }),
  ...policy("TWO"),
  ...claim({ key: "TWO", mc: 9, lost: "600" }),
];

const payments = [
  breaks(1200701, [p10(), p12({ 6: "04", 7: "0" })], "AR"),
  breaks(1200702, [p10(), p12({ 7: "-0.01" })], "AR"),
  breaks(1200703, [p10(), p12(), p12({ 5: "OTHER", 6: "02", 7: "-0.01" })], "ARR"),
  breaks(1200704, [p10(), p12({ 7: "119.99" })], "AW", { after: [[p10(), p12()]] }),
  breaks(1200801, [p10(), p12({ 8: "" })], "AR"),
  breaks(1200802, [p10(), p12({ 8: "20261202" })], "AR"),
  breaks(1200901, [p10(), p12({ 9: "N" })], "AR"),
  breaks(1200902, [p10(), p12()], "AR", { after: [[...policy(), p13()]] }),
];

const lossTotals = [
  breaks(2000501, [...policy(), p20({ 6: "7002" }), p20a({ 6: "MORE", 12: "0" })], "AARR", {
    after: [[...policy(), p20(), p20a(), p21()]],
  }),
  breaks(2000601, [...policy(), p20({ 6: "0" }), p20a({ 12: "0" })], "AARR"),
  breaks(2000602, [...policy(), p20(), p20a({ 12: "1000" }), p21(), p28()], "AARRRR"),
  breaks(2000701, [...policy(), p20(), p20a(), p21({ 12: "9", 13: "500" })], "AARRR"),
  breaks(2000702, [p10(), p14({ 8: "81" }), ...claim({ mc: 9 })], "AARRR"),
  breaks(2000901, [...policy(), p20(), escrow({ 12: "500.01" }), p21()], "AAKRR"),
  withDisbursement(2000902, p20a({ 12: "-1" }), { also: [2011203] }),
  breaks(2000903, [...policy(), ...claim({ mc: 9, lost: "499.99" })], "AARRR"),
  breaks(2000904, [...policy("ONE"), ...claim({ key: "ONE" })], "AARRR", { after: [mcPair] }),
  breaks(2000002, mcPair.with(4, p21({ 4: "ONE", 9: "x", 12: "9", 13: "400" })), "AARRRAARRR", { also: [2100952] }),
  breaks(2000003, [...policy(), p20()], "AAR"),
  breaks(2000004, [p10(), p20(), p20a({ 12: "0" })], "ARR"),
  breaks(2000005, [p10(), p14({ 10: "" }), p20(), p20a({ 12: "0" })], "ARRR", { also: [1401051] }),
  withDisbursement(2000006, p20a({ 8: "Z" }), { also: [2010853] }),
  breaks(2000007, [...policy(), p20(), p20a(), p21({ 9: "x" })], "AARRR", { also: [2100952] }),
  breaks(2000008, [...policy(), p20(), p20a(), p21(), p20({ 5: "MORE" })], "AARRRR", { also: [2000003] }),
];

const disbursements = [
  withDisbursement(2010701, p20a({ 7: "2029" })),
  withDisbursement(2010702, p20a({ 8: "R" })),
  withDisbursement(2010901, p20a({ 8: "U" })),
  withDisbursement(2010902, p20a({ 8: "P", 9: "POL" })),
  withDisbursement(2010903, p20a({ 8: "P", 9: "NOWHERE" })),
  withDisbursement(2011001, escrow({ 8: "L", 10: "" })),
  withDisbursement(2011002, p20a({ 10: "500231" })),
  withDisbursement(2011003, escrow({ 10: "000" })),
  withDisbursement(2011101, escrow({ 11: "" })),
  withDisbursement(2011102, p20a({ 11: "20261005" })),
  withDisbursement(2011201, p20a({ 8: "" })),
  withDisbursement(2011202, p20a({ 12: "" })),
  breaks(2011203, [...policy(), p20(), p20a({ 12: "501" }), p20a({ 6: "BACK", 12: "-1" }), p21()], "AARRRR"),
  withDisbursement(2011204, p20a({ 8: "N" })),
  breaks(2010003, [...policy(), p20a()], "AAR"),
  breaks(2010004, [...policy(), p20({ 6: "0" }), p20a({ 12: "0" })], "AARR", { also: [2000601] }),
];

const indemnities = [
  [210, p21, 10, [p14()]],
  [220, p22, 9, [p14(), p13()]],
  [230, p23, 8, [p14()]],
  [240, p24, 8, [lgm14(), p16()]],
  [250, p25, 8, [p14()]],
  [280, p28, 8, [p14()]],
].flatMap(([type, indemnity, claimField, parents]) => {
  const base = type * 10_000;
  const above = [p10(), ...parents];
  const accepted = "A".repeat(above.length);
  const moved = [p20({ 5: "MORE", 6: "7002" }), p20a({ 5: "MORE", 6: "MORE" }), indemnity({ [claimField]: "7002" })];
  return [
    breaks(base + 701, [...above, ...moved], `${accepted}RRR`, {
      ...swine,
      after: [[...above, p20(), p20a(), indemnity()]],
      also: type === 240 ? [2400603] : [],
    }),
    breaks(base + claimField * 100 + 1, [...above, indemnity()], `${accepted}R`, swine),
    breaks(base + 1, [...above, p20(), p20a({ 12: "1" }), indemnity()], `${accepted}RRR`, {
      ...swine,
      also: [2000901],
    }),
  ];
});

const premiums = [
  breaks(2101301, [...policy(), p20({ 7: "9" }), p20a(), p21({ 12: "9" })], "AARRR"),
  breaks(2100601, [...policy(), p14({ 5: "MORE" }), p11({ 5: "MORE" }), p20(), p20a(), p21({ 6: "ACRE" })], "AAAARRR"),
  breaks(2100002, [...policy(), p11(), p11(), p20(), p20a(), p21({ 6: "ACRE" })], "AARRRRR", {
    after: [[...policy(), p11()]],
    also: [1100662],
  }),
  breaks(2200601, [...policy(), p20(), p20a(), p22()], "AARRR"),
  breaks(2200002, [...policy(), p13(), p13(), p20(), p20a(), p22()], "AARRRRR", { also: [1300662] }),
  breaks(2400601, lgm(p24()), "AARRR", swine),
  breaks(2400002, lgm(p16({ 9: "" }), p24()), "AARRRR", { ...swine, also: [1600951] }),
];

const livestock = [
  breaks(1600501, [...policy(), p16()], "AAW"),
  breaks(1601001, [p10(), lgm14(), p16({ 10: "-2" })], "AAR"),
  ...[16, 17, 18, 19, 20].map((field) => breaks(1600001 + field * 100, [p10(), lgm14(), p16({ [field]: "1" })], "AAW")),
  breaks(2400501, [p10(), lgm14({ 8: "02" }), p20(), p20a(), p24()], "AARRR", {
    ...swine,
    after: [[p10(), lgm14(), p16()]],
  }),
  breaks(2400602, [p10(), lgm14(), p16(), p20(), p20a({ 12: "1000" }), p24(), p24({ 7: "AGAIN" })], "AAARRRR", swine),
  breaks(
    2400603,
    [p10(), lgm14(), p20({ 5: "MORE", 6: "7002" }), p20a({ 5: "MORE", 6: "MORE" }), p24({ 7: "AGAIN", 8: "7002" })],
    "AARRR",
    { ...swine, after: [lgm(p16(), p24())] },
  ),
  breaks(2400901, lgm(p16({ 10: "1" }), p24()), "AARRAR", swine),
  breaks(2400902, lgm(p16({ 9: "20260813" }), p24()), "AARRAR", swine),
  ...[17, 18, 19, 20, 21].map((field) =>
    breaks(2400001 + field * 100, lgm(p16(), p24({ [field]: "1" })), "AARRAR", swine),
  ),
];

const debts = [
  keyedDebt(6500601, { 6: "NOWHERE" }),
  keyedDebt(6500602, { 7: "0410017" }, { also: [6500701] }),
  debt(6500603, { 7: "" }, { also: [6500702] }),
  keyedDebt(6500701, { 7: "0410017" }, { also: [6500602] }),
  debt(6500702, { 7: "" }, { also: [6500603] }),
  debt(6500703, { 7: "0000000" }),
  keyedDebt(6500801, { 8: "205" }),
  debt(6500802, { 8: "" }),
  keyedDebt(6500901, { 9: "19" }),
  debt(6500902, { 9: "" }),
  debt(6500903, { 8: "206" }, { reference: tables("W00001") }),
  debt(6501001, { 10: "20090316" }),
  debt(6501102, { 11: "-1" }),
  debt(6501201, { 12: "20081002" }, { reference: tables("A00200") }),
  debt(6501301, { 13: "20081001" }),
  // Received on 1 December: 1 November is 30 days before, and 2 November is 29.
  debt(6501302, { 13: "20261102" }),
  debt(6501401, { 14: "2010" }),
  debt(6501601, { 16: "056" }, { reference: tables("A00540") }),
  debt(6501602, { 15: "0053" }),
  debt(6501701, { 17: "008" }, { reference: tables("A00510") }),
  debt(6501702, { 15: "0073", 16: "056" }),
  keyedDebt(6501801, { 18: "155" }, { reference: tables("A00440") }),
  debt(6500001, { 7: "0410018" }, { reference: tables("W00002") }),
  debt(6500003, { 2: "2011", 14: "2011" }),
  breaks(6500004, [i60(), keyedI65({ 2: "2010", 14: "2010" })], "RR", { after: [[p10({ 2: "2010" })]] }),
];

const claimed = [...policy(), p20(), escrow(), p21()];
const second = [p20({ 5: "MORE", 6: "7002" }), p21({ 7: "MORE", 10: "7002" })];
const withdrawal = [p20(), p20a({ 6: "NONE", 8: "N", 12: "0" })];

const history = [
  breaks(
    2000009,
    [...policy(), p20({ 7: "8" }), p20a(), p21(), p20({ 5: "MORE", 7: "9" }), p20a({ 5: "MORE", 6: "MORE", 12: "0" })],
    "AARRRRR",
  ),
  breaks(2000703, [...policy(), p20({ 7: "9" }), p20a(), p21()], "AARRR"),
  breaks(2010601, [...policy(), ...second, p20a({ 5: "MORE" })], "AARRR", { after: [claimed] }),
  breaks(2011005, [...policy(), ...second, escrow({ 5: "MORE", 6: "MORE" })], "AAAAW", { after: [claimed] }),
  breaks(2011006, [...policy(), p20(), escrow(), escrow({ 6: "COPY" }), p21({ 11: "1000" })], "AAAAWA"),
  breaks(2000010, [...policy(), ...withdrawal, ...second, p20a({ 5: "MORE", 12: "1" })], "AARRRRR", {
    after: [claimed],
    also: [2000901],
  }),
  breaks(2000011, [...policy(), ...withdrawal], "AAWA", { after: [claimed] }),
  breaks(4900001, [p49()], "W", { after: [claimed] }),
  breaks(4900403, [p49({ 4: "OTHER" })], "W", {
    after: [[...policy("OTHER"), ...policy(), p20(), p20a({ 8: "P", 9: "OTHER" }), p21()]],
  }),
];

/** A made-up record type that hangs from a P20. */
const NOTES = {
  "notes.layout.json": {
    from: 2027,
    records: [
      {
        code: "P77",
        name: "Claim Note",
        parent: { record: "P20", field: "AIP Loss Total Key" },
        fields: [{ number: 5, name: "AIP Loss Total Key", type: "character", length: 15 }],
      },
    ],
  },
};
const twoCrops = [...policy(), p14({ 5: "MORE" })];

const changedParents = [
  breaks(1000057, [p10({ 7: "20" })], "W", { after: [policy()], reference: tables("A00440") }),
  breaks(1400057, [p10(), lgm14({ 8: "02" })], "AW", { ...swine, after: [lgm(p16(), p24())] }),
  breaks(1100057, [...twoCrops, p11({ 5: "MORE" })], "AAAW", {
    after: [[...policy(), p11(), p20(), p20a(), p21({ 6: "ACRE" })]],
  }),
  breaks(1300057, [...twoCrops, p13({ 5: "MORE" })], "AAAW", { after: [[...policy(), p13(), p20(), p20a(), p22()]] }),
  breaks(1600057, [p10(), lgm14(), p16({ 11: "5" })], "AAW", { ...swine, after: [lgm(p16(), p24())] }),
  breaks(2000057, [...policy(), p20({ 5: "MORE" }), escrow({ 5: "MORE" }), p21()], "AAWAA", {
    reference: NOTES,
    after: [[...claimed, "ZZ|2027|P77|POL|LOSS"]],
  }),
  breaks(6000057, [i60({ 5: "20090401" })], "W", { after: [[i60(), i65()]] }),
];

export const RULE_CASES = [
  breaks(1000501, [p10({ 5: "0000000" })], "R"),
  breaks(1400701, [p10(), p14({ 7: "155" })], "AR", { reference: tables("A00440") }),
  breaks(4800401, ["ZZ|2027|P48|P55"], "R", {
    reference: { "own.layout.json": { from: 2027, records: [{ code: "P55", name: "Agent of a Policy" }] } },
  }),
  breaks(4900401, [p49()], "R"),
  breaks(4900402, [p49({ 4: "ONE" })], "R", { after: [mcPair] }),
  breaks(9990301, [p10(), "ZZ|2027|P77|POL"], "A?"),
  breaks(9990001, [p10(), "(2 rows affected)"], "A?"),
  ...[history, changedParents, payments, lossTotals, disbursements, indemnities, premiums, livestock, debts].flat(),
];
