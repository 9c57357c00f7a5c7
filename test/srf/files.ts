/* SRF files built from the exhibit's Length column and field numbers, with nothing taken from the code under test. */

const lengths = (first, widths) => widths.map((width, at) => ({ number: first + at, width }));
const LENGTHS = {
  FH: lengths(2, [40, 3, 805]),
  B: lengths(6, [14, 6, 10, 20, 4, 3, 9, 9, 8, 4, 1, 8, 4, 8, 4, 736]),
  D: lengths(
    23,
    [
      20, 20, 1, 47, 16, 25, 8, 40, 40, 40, 40, 50, 2, 5, 4, 2, 50, 3, 10, 9, 9, 3, 22, 22, 15, 2, 15, 3, 20, 3, 11, 14,
      20, 10, 50, 8, 8, 1, 180,
    ],
  ),
  DX: lengths(63, [20, 150, 1, 50, 50, 50, 5, 9, 4, 9, 500]),
  DT: lengths(75, [20, 2, 3, 3, 4, 4, 1, 4, 3, 8, 20, 1, 775]),
  DP: lengths(89, [20, 50, 4, 50, 4, 20, 700]),
  BT: lengths(97, [8, 20, 820]),
  FT: lengths(101, [18, 18, 20, 792]),
};

/** By field number. A text is padded with blanks, and a number with zeros. */
export function record(code, values) {
  const fields = (LENGTHS[code] ?? LENGTHS[code[0]]).map(({ number, width }) => {
    const value = values[number] ?? "";
    return typeof value === "string" ? value.padEnd(width) : `${value}`.padStart(width, "0");
  });
  const text = code + fields.join("");
  if (text.length !== 850) throw new Error(`The test's ${code} record is ${text.length} long.`);
  return text;
}

const BANK = "021000021";
const ALC = "12345678";
export const CARS_ALC = "12000001";
const VOUCHER = { 6: "S1", 7: "000042", 8: "2026-12-01", 10: "5515", 14: ALC };
const HEADERS = {
  N: { ...VOUCHER, 11: "CCD", 13: BANK },
  W: { ...VOUCHER, 12: BANK },
  I: VOUCHER,
  A: { ...VOUCHER, 10: "215" },
  C: { 15: "4000", 16: "0", 17: "20261201", 18: "4001", 19: 100, 20: "1226" },
};
const DETAILS = {
  N: { 43: BANK, 48: "22", 57: "550012349876" },
  W: { 42: BANK, 44: "CTR" },
  I: { 51: "Western Union", 52: "EUR", 38: "FR" },
  A: { 50: "R03", 54: "S0", 55: "P0", 56: "2026-11-20" },
  C: { 25: "0", 29: ALC, 59: "20261201" },
};
const TAS = { 78: "012", 81: "X", 82: "4085", 83: "000", 84: "DISB" };

/**
 * A sound batch of kind N, C, W, I or A, changed as given. A payment is its detail's fields, and perhaps its `code`
 * and lists `dx`, `dt` and `dp`.
 */
export function batch(kind, { header = {}, payments = [{}], trailer = {} } = {}) {
  const head = { ...HEADERS[kind], ...header };
  const symbolAnd = (serial) => `${head[18]}${`${serial}`.padStart(8, "0")}`;
  let amount = 0n;
  const body = payments.flatMap(({ code = `D${kind}`, dx = [{}], dt = [], dp = [], ...fields }, at) => {
    const serial = fields[58] ?? (typeof head[19] === "number" ? head[19] + at : 100);
    const own = kind === "C" ? { 23: symbolAnd(serial).padStart(20, "0"), 58: serial } : { 23: `P${at + 1}` };
    const detail = { 24: 10000, 26: "PRAIRIE MUTUAL", 28: "Vendor", ...DETAILS[code[1]], ...own, ...fields };
    if (/^ *\d+ *$/.test(`${detail[24]}`)) amount += BigInt(detail[24]);
    const id = detail[23];
    return [
      record(code, detail),
      ...dx.map((each) => record("DX", { 63: id, 64: "PRAIRIE MUTUAL", 70: "987654321", 71: "EIN", ...each })),
      ...dt.map((each) => record("DT", { 75: id, ...TAS, 85: detail[24], ...each })),
      ...dp.map((each) => record("DP", { 89: id, 90: "CONTRACT-1", ...each })),
    ];
  });
  const top = kind === "C" ? { 6: symbolAnd(head[19]), ...head } : { 9: amount, ...head };
  const lines = [record(`B${kind}`, top), ...body, record("BT", { 97: payments.length, 98: amount, ...trailer })];
  return { lines, payments: payments.length, amount };
}

export function file(batches, { header = {}, trailer = {} } = {}) {
  const body = batches.flatMap(({ lines }) => lines);
  const payments = batches.reduce((sum, each) => sum + each.payments, 0);
  const amount = batches.reduce((sum, each) => sum + each.amount, 0n);
  return [
    record("FH", { 2: "RMA ESCROW", 3: "2.0", ...header }),
    ...body,
    record("FT", { 101: body.length + 2, 102: payments, 103: amount, ...trailer }),
  ];
}

export const one = (kind, changes) => file([batch(kind, changes)]);

export const TABLES = {
  "2027_W00010_Alc.txt": `Agency Location Code|CARS Reporter Flag|Open Date\n${ALC}|N|20200101\n${CARS_ALC}|Y|20261202\n`,
  "2027_W00011_Office.txt": "Disbursing Office Symbol|Open Flag|Authorized Flag\n4000|Y|Y\n5000|N|Y\n6000|Y|N\n",
  "2027_W00012_Symbol.txt":
    "Check Symbol|Disbursing Office Symbol|Open Flag|Authorized Flag\n" +
    "4001|4000|Y|Y\n4002|4000|N|Y\n4003|4000|Y|N\n5001|5000|Y|Y\n6001|6000|Y|Y\n9999|4000|Y|Y\n",
  "2027_W00013_Range.txt": `Check Symbol|First Serial Number|Last Serial Number|Open Flag\n4001|6000|6999|N\n${[4001, 4002, 4003, 5001, 6001, 9999].map((symbol) => `${symbol}|1|5000|Y\n`).join("")}`,
  "2027_W00014_System.txt": "Input System\nRMA ESCROW\n",
  "sam.csv":
    "SP,ATA,AID,BPOA,EPOA,A,MAIN,SUB,BETC,Effective Date,Suspend Date,IsCredit\n" +
    ",,12,,,X,4085,0,DISB,10/1/1987,,0\n,,12,,,X,4085,0,DISBAJ,10/1/1987,,1\n" +
    ",,12,,,X,4085,0,REFUND,10/1/1987,,1\n,,12,,,X,4085,0,OLD,10/1/1987,12/1/2026,0\n",
};
