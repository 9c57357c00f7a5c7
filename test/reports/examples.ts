export const finding = (change = {}) => ({
  line: 7,
  recordType: "P12",
  policy: "NORTH",
  rule: 1200801,
  severity: "error",
  field: 8,
  fieldName: "Payment Date",
  message: "Payment Date must be a date as CCYYMMDD. It looks like a spreadsheet's date.",
  received: "9/1/2026",
  expected: "20260901",
  excerpt: { text: "QQ|2027|P12|NORTH|Y1|00|50.00|9/1/2026|Y", start: 30, end: 38 },
  ...change,
});

const rule = (id, recordType, message, count, change = {}) => ({
  rule: id,
  recordType,
  message,
  count,
  severity: "error",
  source: "exhibit",
  consequence: false,
  ...change,
});

const BALANCE = "Disbursements must equal indemnities.";
const FELL = "A claim is accepted whole or not at all.";
const LATE = "The payment is more than a year old.";

export const SAMPLES = new Map([
  [1200801, [7, 8, 9, 10, 11].map((line) => finding({ line, policy: `FARM-${line}` }))],
  [
    2000901,
    [
      finding({
        line: 21,
        recordType: "P20",
        policy: "SOUTH",
        rule: 2000901,
        field: 9,
        fieldName: "Total Loss Amount",
        message: BALANCE,
        received: "12500.00",
        expected: "12500.01",
        difference: "-0.01",
        excerpt: { text: "QQ|2027|P20|SOUTH|L1|501|" },
        working: {
          kind: "balance",
          left: { title: "Disbursements", total: "12500.00", items: [{ label: "D1", amount: "12500.00", line: 22 }] },
          right: { title: "Indemnities", total: "12500.01", items: [{ label: "X1", amount: "9000.00" }], omitted: 2 },
        },
      }),
    ],
  ],
  [
    2100002,
    [22, 23, 24, 25, 26, 27].map((line) => ({
      line,
      recordType: "P21",
      policy: "SOUTH",
      rule: 2100002,
      severity: "error",
      field: 0,
      fieldName: "",
      message: `${FELL} See line 21.`,
      causeLine: 21,
    })),
  ],
  [1200802, [finding({ line: 1, rule: 1200802, severity: "warning", message: LATE, received: "20240101" })]],
]);

export const SUMMARY = {
  version: 1,
  format: "pass",
  status: "partial",
  batch: { aip: "QQ", year: 2027, number: 4, receivedAt: "2026-09-20T15:04:05.000Z", ruleSet: "1", reference: null },
  records: { sent: 1013, accepted: 1000, rejected: 11, escrow: 1, unknown: 1 },
  recordTypes: {
    P12: {
      submitted: 1005,
      accepted: 1000,
      rejected: 5,
      escrow: 0,
      yearToDate: 4200,
      dollars: { sent: "1234567817.89", accepted: "1234567567.89", rejected: "250.00" },
    },
    P20: { submitted: 1, accepted: 0, rejected: 0, escrow: 1, yearToDate: 0 },
    P21: {
      submitted: 6,
      accepted: 0,
      rejected: 6,
      escrow: 0,
      yearToDate: 0,
      dollars: { sent: "12500.01", accepted: "0.00", rejected: "12500.01" },
    },
  },
  findings: {
    errors: 12,
    warnings: 1,
    rules: [
      rule(2100002, "P21", FELL, 6, { consequence: true, source: "reading" }),
      rule(1200801, "P12", "Payment Date must be a date as CCYYMMDD.", 5),
      rule(2000901, "P20", BALANCE, 1),
      rule(1200802, "P12", LATE, 1, { severity: "warning" }),
    ],
    first: [],
  },
  notChecked: [
    { rule: 1200102, recordType: "P12", message: "AIP Code must be valid.", reason: "D00100 is not loaded." },
  ],
  notices: ["Skipped as blank: line 3."],
  files: ["rejected.txt", "findings.csv", "summary.json", "report.html"],
};

/** A million findings over 200 rules, with a hundred samples of each. */
export function hugeBatch() {
  const rules = Array.from({ length: 200 }, (_, at) => rule(at + 1, "P12", `Rule number ${at + 1} must hold.`, 5000));
  const samples = rules.map(({ rule: id }) => [
    id,
    Array.from({ length: 100 }, (_, at) => finding({ line: id * 100 + at })),
  ]);
  return [{ ...SUMMARY, findings: { errors: 1_000_000, warnings: 0, rules, first: [] } }, new Map(samples)];
}

export const HOSTILE = `"'><img src=x onerror=alert(1)></pre></script><script>alert(2)</script>&amp;`;

/** Markup wherever a user's text can go. */
export function hostileBatch() {
  const text = HOSTILE;
  const side = { title: text, total: text, items: [{ label: text, amount: text }] };
  const values = { recordType: text, policy: text, fieldName: text, message: text, received: text, expected: text };
  const findings = [
    finding({
      ...values,
      rule: 1,
      excerpt: { text, start: 3, end: 9 },
      working: { kind: "balance", left: side, right: side },
    }),
    finding({ rule: 1, difference: text, working: { kind: "table", columns: [text], rows: [[text]] } }),
  ];
  const summary = {
    ...SUMMARY,
    batch: { ...SUMMARY.batch, aip: text },
    recordTypes: { [text]: SUMMARY.recordTypes.P12 },
    findings: { ...SUMMARY.findings, rules: [rule(1, text, `${text}!`, 2)] },
    notChecked: [{ rule: 2, recordType: text, message: text, reason: text }],
    notices: [text],
    details: { tables: [{ title: text, columns: [text], rows: [[text]] }] },
  };
  return [summary, new Map([[1, findings]])];
}

const change = { aip: "QQ", batch: 3, recordType: "P12", raised: [], cleared: [] };
export const REPROCESSING = {
  version: 1,
  year: 2027,
  changedRecords: 1500,
  dollars: { newlyAccepted: "75.50", newlyRejected: "120400.00" },
  closing: {
    P10: { before: { records: 900 }, after: { records: 900 } },
    P12: { before: { records: 4200, dollars: "500000.00" }, after: { records: 2702, dollars: "379675.50" } },
  },
  lanes: [
    { aip: "QQ", generation: 2, batches: 14, changedRecords: 1500, ruleSet: "1", reference: null, promoted: false },
  ],
  reasons: [
    { rule: 1200602, message: "Payment Type Code must be valid.", change: "raised", count: 1499 },
    { rule: 1200102, message: "AIP Code must be valid.", change: "cleared", count: 1 },
  ],
  changes: [
    { ...change, line: 12, policy: "NORTH", before: "A", after: "R", amount: "400.00", raised: [1200602] },
    { ...change, line: 40, policy: "SOUTH", before: null, after: "A", amount: "75.50", cleared: [1200102] },
  ],
};
