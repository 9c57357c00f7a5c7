import { batch, CARS_ALC, file, one, record } from "./files.ts";

/* Each case is [rule, what it rejects, file, options]. Files are received on 1 December 2026. */

const header = (kind, fields) => one(kind, { header: fields });
const payment = (kind, fields) => one(kind, { payments: [fields] });
const good = one("N");
const changed = (at, change) => good.with(at, change(good[at]));
const around = (lines) => file([{ ...batch("N"), lines }]);
const [BN, DN, DX, BT] = batch("N").lines;
const cars = (fields) => one("N", { header: { 14: CARS_ALC }, payments: [fields] });
const checks = (first, count) => one("C", { header: { 19: first }, payments: Array(count).fill({}) });
const dated = (month, day) => one("C", { header: { 20: month }, payments: [{ 59: day }] });
const cents = (count, amount) => Array(count).fill({ [amount]: 1 });
const noTables = { reference: undefined };

export const manyTasBetcs = (count) =>
  one("N", { payments: Array.from({ length: count }, (_, at) => ({ dt: [{ 82: `${at}`.padStart(4, "0") }] })) });

/** Kind of batch, field, a value that it may not hold. */
const HEADER_FIELDS = [
  ["N", 6],
  ["N", 7, "42"],
  ["W", 8, "2026-02-30"],
  ["I", 9, "100.00"],
  ["A", 10, "216"],
  ["N", 11, "WEB"],
  ["W", 12, "130000006"],
  ["N", 13, "330000006"],
  ["N", 14, "1234567X"],
  ["C", 15, "40X0"],
  ["C", 16, "1"],
  ["C", 17, "20261301"],
  ["C", 18, "40X1"],
  ["C", 19, "0000010X"],
  ["C", 20, "1326"],
];
const REQUIRED_OF_DETAIL = [
  ["N", 24, "-100"],
  ["C", 25, "2"],
  ["A", 26],
  ["I", 28],
  ["C", 29, "X2345678"],
  ["W", 42, "810000009"],
  ["N", 43, "600000002"],
  ["W", 44, "XXX"],
  ["A", 54],
  ["A", 55],
  ["A", 56, "20261120"],
  ["C", 58, "100"],
  ["C", 59, "12012026"],
];
const OPTIONAL_OF_DETAIL = [
  ["N", 35, "ZZ"],
  ["N", 36, "6410"],
  ["N", 38, "UK"],
  ["N", 48, "27"],
  ["A", 50, "R48"],
  ["I", 51, "Cash"],
  ["I", 52, "EUX"],
];

const id = (field, step) => 30_000_000 + field * 1000 + step;
const both = (field, bad, level, build) => [
  [id(field, 1), level, build("")],
  ...(bad === undefined ? [] : [[id(field, 2), level, build(bad)]]),
];

export const RULE_CASES = [
  ...HEADER_FIELDS.flatMap(([kind, field, bad]) =>
    both(field, bad, "batch", (value) => header(kind, { [field]: value })),
  ),
  ...REQUIRED_OF_DETAIL.flatMap(([kind, field, bad]) =>
    both(field, bad, "batch", (value) => payment(kind, { [field]: value })),
  ),
  ...OPTIONAL_OF_DETAIL.map(([kind, field, bad]) => [id(field, 2), "batch", payment(kind, { [field]: bad })]),
  ...[97, 98].flatMap((field) => both(field, "1X", "batch", (value) => one("N", { trailer: { [field]: value } }))),
  ...[101, 102, 103].flatMap((field) =>
    both(field, "1X", "file", (value) => file([batch("N")], { trailer: { [field]: value } })),
  ),
  ...both(2, undefined, "file", (value) => file([batch("N")], { header: { 2: value } })),
  ...both(3, "1.0", "file", (value) => file([batch("N")], { header: { 3: value } })),
  ...both(85, "1X", "batch", (value) => payment("N", { dt: [{ 85: value }] })),
  // A blank PaymentID cannot tie a payment to its party without the party's being blank too.
  [30023001, "file", payment("N", { 23: "" }), { also: [30063001] }],
  [30063001, "file", payment("N", { dx: [{}, { 63: "" }] })],
  [30075001, "file", payment("N", { dt: [{ 75: "" }] })],
  [30089001, "file", payment("N", { dp: [{ 89: "" }] })],
  [30094002, "batch", payment("N", { dp: [{ 94: "1X" }] })],
  [30012003, "nothing", header("W", { 12: "021000022" })],
  [30013003, "nothing", header("N", { 13: "021000022" })],
  [30042003, "nothing", payment("W", { 42: "021000022" })],
  [30043003, "nothing", payment("N", { 43: "021000022" })],

  [30000001, "file", changed(2, (text) => `${text} `)],
  [30000002, "file", payment("N", { 26: "TAB\tNAME" })],
  [30000003, "file", around([BN, DN, DX, "ZZ".padEnd(850), BT])],
  [30000004, "file", [BN, DN, DX, BT, record("FT", { 101: 5, 102: 1, 103: 10000 })]],
  [30000005, "file", good.slice(0, -1)],
  [30000006, "file", file([])],
  [30000007, "file", around([BN, DN, DX, BT, DX])],
  [30000008, "file", around([BN, DN, DX])],
  [30000009, "file", one("N", { payments: [] })],
  [30000010, "file", file([batch("N"), batch("C")])],
  [30000011, "batch", payment("N", { code: "DW" })],
  [30000012, "batch", manyTasBetcs(1001), noTables],
  [30000013, "nothing", header("N", { 8: "2026-11-29" })],
  [30000014, "file", payment("N", { dx: [] })],
  [30000015, "batch", payment("N", { 24: 101, dp: cents(101, 94) })],
  [30000016, "batch", cars({})],
  [30000017, "batch", payment("N", { 24: 101, dt: cents(101, 85) })],
  [30000018, "file", changed(3, (text) => text.slice(0, 400) + BT.slice(0, 450))],
  [30000021, "nothing", payment("N", { 24: "10000" })],
  [30000022, "nothing", payment("N", { 47: "TRACE" })],
  [30000023, "nothing", payment("A", { 56: "1900-01-01" })],
  [30000024, "batch", header("N", { 6: "NULL" })],
  [30000025, "nothing", payment("N", { 30: "NULL" })],
  [30008011, "nothing", header("N", { 8: "2027-01-01" })],
  [30056011, "nothing", payment("A", { 56: "2062-11-20" })],

  [30002011, "file", file([batch("N")], { header: { 2: "NOBODY" } })],
  [30006011, "batch", file([batch("N"), batch("W")])],
  [30006012, "batch", one("W"), { after: [good] }],
  [30006013, "batch", header("C", { 6: "400100000101" })],
  [30009011, "batch", header("N", { 9: 10001 })],
  [30014011, "batch", header("N", { 14: "87654321" })],
  [30015011, "batch", header("C", { 15: "5000", 18: "5001" })],
  [30015012, "batch", header("C", { 15: "6000", 18: "6001" })],
  [30017011, "batch", header("C", { 17: "20261202" })],
  [30018011, "batch", header("C", { 18: "4002" })],
  [30018011, "batch", header("C", { 18: "5001" })],
  [30018012, "batch", header("C", { 18: "4003" })],
  [30018013, "nothing", header("C", { 18: "9999" })],
  [30019011, "batch", checks(6000, 1)],
  [30019012, "batch", checks(101, 1), { after: [checks(100, 2)] }],
  // A check must be dated in its accounting month, so a month out of bounds takes the check's date with it.
  [
    30020011,
    "batch",
    one("C", { header: { 17: "20261001", 20: "1226" } }),
    { receivedAt: "2026-10-30T18:00:00Z", also: [30059014] },
  ],
  [30020012, "batch", dated("0526", "20260531"), { also: [30000013, 30059013] }],
  [30020013, "batch", dated("0227", "20270201"), { also: [30059014] }],
  [30023011, "batch", one("N", { payments: [{ 23: "P1" }, { 23: "P1" }] })],
  [30023012, "batch", payment("C", { 23: "400100000100" })],
  [30024011, "batch", payment("A", { 24: 0 })],
  [30024012, "batch", payment("C", { 25: "1" })],
  [30024013, "batch", payment("C", { 24: 10_000_000_000 })],
  [30028011, "nothing", payment("N", { 28: "Lottery" })],
  [30029011, "batch", payment("C", { 29: "87654321" })],
  [30036011, "nothing", payment("N", { 36: "00000" })],
  [30058011, "batch", checks(5000, 2)],
  [30058012, "batch", checks(100, 2), { after: [checks(101, 1)] }],
  [30058013, "batch", payment("C", { 58: 101 })],
  [30058014, "batch", one("C", { payments: [{}, { 58: 102 }] })],
  [30059011, "batch", dated("1126", "20261201")],
  [30059012, "batch", payment("C", { 29: CARS_ALC, dt: [{}] })],
  [30059013, "batch", dated("0626", "20260603"), { also: [30000013] }],
  [30059014, "batch", dated("0127", "20270101")],
  [30063011, "file", payment("N", { dx: [{}, { 63: "P9" }] })],
  [30064011, "batch", payment("N", { dx: [{ 64: "" }] })],
  [30075011, "file", payment("N", { dt: [{ 75: "P9" }] })],
  ...[78, 82, 83, 84].map((field) => [id(field, 11), "batch", cars({ dt: [{ [field]: "" }] })]),
  ...Object.entries({ 76: "01", 77: "019", 79: "2026", 80: "2027", 81: "F", 82: "4086", 83: "001", 84: "COLL" }).map(
    ([field, value]) => [id(field, 12), "batch", payment("N", { dt: [{ [field]: value }] })],
  ),
  [30082012, "batch", payment("N", { dt: [{ 78: "013" }] })],
  [30084013, "nothing", payment("N", { dt: [{ 84: "OLD" }] })],
  [30085011, "batch", payment("N", { dt: [{ 85: 9999 }] })],
  [
    30085012,
    "nothing",
    payment("A", {
      dt: [
        { 84: "DISBAJ", 85: 4000 },
        { 84: "REFUND", 85: 6000 },
      ],
    }),
  ],
  [30089011, "file", payment("N", { dp: [{ 89: "P9" }] })],
  [30094011, "batch", payment("N", { dp: [{ 94: 10000 }, {}] })],
  [30094012, "batch", payment("N", { dp: [{ 94: 9999 }] })],
  [30097011, "batch", one("N", { trailer: { 97: 2 } })],
  [30098011, "batch", one("N", { trailer: { 98: 9999 } })],
  [30101011, "file", file([batch("N")], { trailer: { 101: 4 } })],
  [30102011, "file", file([batch("N")], { trailer: { 102: 2 } })],
  [30103011, "file", file([batch("N")], { trailer: { 103: 10001 } })],
];
